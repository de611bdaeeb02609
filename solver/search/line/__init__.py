"""The search for a plain line without overtaking: iterated greedy on its one order."""
