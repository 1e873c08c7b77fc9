"""Running nutpie on a model, judging its chains, and writing the fit.

Only a process that fits imports this. Start with `nuts.py`. Models are written with
`densities.py` and `unknowns.py`.
"""
