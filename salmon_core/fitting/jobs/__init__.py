"""What to fit, who fits it, and where the result is kept. Nothing here imports PyMC.

Start with `job.py`, then `service.py`.
"""
