"""The Overview page: all the rivers at a glance. Start with `page.py`."""
