"""Is the river above its limit? The verdict, year by year, and the Loire plan's indicators.

Start with `answer.py`.
"""
