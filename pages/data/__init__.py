"""The Data page: importing, editing and exporting. Start with `page.py`."""
