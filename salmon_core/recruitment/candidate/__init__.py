"""The limit that a fitted curve suggests, which is not in force until it is adopted."""
