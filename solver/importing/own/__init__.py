"""Read our own format, by the schema's names of sheets and headers."""
