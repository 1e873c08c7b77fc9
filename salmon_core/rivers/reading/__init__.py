"""From the bytes of a user's file to checked tables.

Start with `sources.py`.
"""
