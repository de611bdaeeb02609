"""The outer loop: the order of the jobs."""
