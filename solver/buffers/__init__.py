"""The inner loop: buffers for a fixed job order."""
