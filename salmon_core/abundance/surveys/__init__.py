"""Abundance from field counts: one model for each survey design.

`trap_jobs.py` and `parr_jobs.py` choose the design from a river's data. `one_trap.py` is the
simplest model, and `blocks.py` holds the parts that the models share.
"""
