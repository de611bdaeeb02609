"""Charts of a plan and its figures."""
