"""Scenarios that a user has kept, with the numbers, data and fits of the time.

Start with `answer.py`; `records.py` is their table in the database.
"""
