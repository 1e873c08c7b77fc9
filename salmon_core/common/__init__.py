"""What every folder may use: errors, paths, checks of arguments, summaries, the chart theme.

It knows nothing of salmon. Start with `summaries.py`, the form of every uncertain number.
"""
