"""The two pages of stock-recruitment: `curve_page.py` and `limit_page.py`."""
