"""The editable tables of the open instance."""
