"""A plan as a network: its operations, and what each waits for."""
