"""Rivers and templates as files that Salar reads back, and that spreadsheets open safely.

Start with `export.py`.
"""
