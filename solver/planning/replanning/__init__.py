"""From an issued plan and today's facts to the work that is left, and its two plans."""
