"""What two or more pages share.

`text.py` and `results.py` show every sentence, chart and table.
"""
