"""The largest problems that are accepted."""

MAX_JOBS = 5_000  # each lot counts
MAX_MACHINES = 500
MAX_OPERATIONS = 100_000
MAX_OPTIONS = 20_000_000  # each operation counts once for every machine that may do it
MAX_FAMILIES = 300  # named in changeovers; their table grows with the square
MAX_NUMBER = 1e12
MIN_TIME = 1e-9
MAX_FAILURES = 1e6  # expected during one operation
MAX_REPAIR_VARIATION = 10.0
MAX_TIME_VARIATION = 3.0
MIN_WEIGHT = 0.01
DEFAULT_WEIGHT = 0.9
STOP_YEARS = 5  # after the plan's start; a stop that ends later is for good
YEARS = range(1950, 2200)
