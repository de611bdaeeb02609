"""The search for a shop: a machine for each step, and a sequence for each machine."""
