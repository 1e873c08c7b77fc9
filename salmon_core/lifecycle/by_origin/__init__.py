"""Brun's (2011) life cycle: eggs to parr by zone, then parr to adults by origin.

Start with `cycle.py`. `model.py` has the equations; levers are declared in `levers.py` and act in
`projection.py`.
"""
