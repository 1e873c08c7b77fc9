"""Step 1: from bytes to a grid of cells for each sheet. Start with `grids.py`."""
