"""The life cycle of a river divided into zones, after Legrand & Prévost (2015).

Start with `cycle.py`. `model.py` has the equations; levers are declared in `levers.py` and act in
`projection.py`.
"""
