"""The decision of Brun (2011), on the number of fish and their wildness. Start at `answer.py`."""
