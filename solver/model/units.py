"""Units of time."""

SECONDS_IN = {"s": 1, "min": 60, "h": 3_600, "d": 86_400}
