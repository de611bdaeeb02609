"""An instance or a result to a workbook."""
