"""Whether a stock-recruitment fit can be trusted. Start with `checks.py`."""
