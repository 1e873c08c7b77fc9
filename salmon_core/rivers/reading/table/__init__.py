"""Step 2: headers and dated rows, without titles and totals. Start with `shape.py`."""
