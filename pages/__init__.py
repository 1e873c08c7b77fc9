"""The dashboard. It lays out the subjects' answers, and computes nothing.

A folder is a page with its own parts; start with its `page.py`. Streamlit needs a file here for
each address, which is all that `_scenarios.py` and its like are.
"""
