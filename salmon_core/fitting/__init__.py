"""Fit jobs, their cache, and the worker that samples them."""
