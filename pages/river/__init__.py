"""A river's own page: its main answers on one screen. Start with `page.py`."""
