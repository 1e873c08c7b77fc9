"""A river's report: its sections, and their HTML and workbook forms."""
