"""What a river is: its tables, their columns and its settings.

Start with `river.py`, then `catalogue.py` for the list of tables.
"""
