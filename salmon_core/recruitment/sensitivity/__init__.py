"""How far the limit depends on the model: many stock-recruitment models on one series.

Start with `answer.py`, which weighs them. `plan.py` lists them and `model.py` fits them.
"""
