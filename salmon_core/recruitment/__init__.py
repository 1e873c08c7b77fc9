"""How many fish are enough: the stock-recruitment curve, and the conservation limit read from it.

Start with `answer.py`. `pairs.py` makes the data, `model.py` fits them, and `limit.py` finds where
the risk becomes acceptable.
"""
