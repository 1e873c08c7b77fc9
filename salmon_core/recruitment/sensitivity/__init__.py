"""How far the limit depends on the model: many stock-recruitment models on one series.

`plan.py` lists them, `model.py` fits them and `comparison.py` weighs them.
"""
