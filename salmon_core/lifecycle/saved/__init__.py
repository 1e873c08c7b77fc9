"""Scenarios that a user has kept, with the numbers, data and fits of the time.

Start with `projections.py`; `records.py` is their table in the database.
"""
