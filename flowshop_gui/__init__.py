"""The Flow Shop Planner window. Nothing in this package is public."""
