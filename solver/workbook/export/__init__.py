"""A result to a schedule workbook."""
