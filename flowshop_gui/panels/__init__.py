"""The parts of the window around the tables and charts."""
