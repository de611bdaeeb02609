"""Failure figures from a log of stops, and how well they would have held."""
