"""The window's state: the snapshot, the document that changes it, and the background work."""
