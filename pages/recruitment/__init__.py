"""Stock-recruitment and the limit: start at `page.py`."""
