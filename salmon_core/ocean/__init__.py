"""What happens at sea: abundance, survival and maturation of a stock complex, and catch options.

Start with `answer.py`. `stock.py` and `summed.py` make a stock from tables or from rivers,
`cycle.py` holds the life cycle's arithmetic, `model.py` fits it, and `catch_options` looks ahead.
"""
