"""The Ocean page: what happens at sea. Start with `page.py`."""
