"""Breakdown scenarios, and what right shift makes of a plan in them."""
