"""The Presentation page: a meeting's charts, in order. Start with `page.py`."""
