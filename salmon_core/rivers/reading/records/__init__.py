"""Step 4: typed values, as rows of the tables. Start with `gathering.py`."""
