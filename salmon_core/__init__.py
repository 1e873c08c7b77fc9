"""Salar's science and storage. The public functions are in `salmon_core.api`."""
