"""The Abundance page: how many fish there are. Start with `page.py`."""
