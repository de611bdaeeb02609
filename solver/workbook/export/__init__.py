"""Export a result as a schedule workbook."""
