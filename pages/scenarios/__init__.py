"""The Scenarios page: what happens if we act. Start with `page.py`."""
