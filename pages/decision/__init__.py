"""The Decision page: which action everyone can accept. Start with `page.py`."""
