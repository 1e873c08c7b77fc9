"""Step 3: a role for every column, or a question. Start with `columns.py`."""
