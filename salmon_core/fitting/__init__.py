"""Fitting any PyMC model, and keeping the result. It knows nothing of salmon.

`jobs` says what to fit and finds the file; `sampling` runs nutpie; `gradient` spares compiling.
Start with `fit.py`, then `jobs/job.py`.
"""
