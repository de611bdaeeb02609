"""The outer loop: the order of a line's jobs, or a shop's machines and sequences."""
