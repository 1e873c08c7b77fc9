"""The river as a diagram: how far up the fish of a projection get. Start with `reach.py`."""
