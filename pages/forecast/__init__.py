"""The Next season page: the coming run, and the fishing that it allows. Start with `page.py`."""
