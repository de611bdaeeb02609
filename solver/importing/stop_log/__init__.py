"""Turn a log of machine stops into failure figures: `reading`, then `fitting`, then `writing`."""
