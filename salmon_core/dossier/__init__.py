"""Documents for other people: a river's report, and its tables for ICES.

They present the subjects' answers and compute nothing. Start with `sections.py`.
"""
