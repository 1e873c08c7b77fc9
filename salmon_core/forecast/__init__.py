"""How many fish will come in the next seasons, and how many of them the river can spare.

Start with `answer.py`. `link.py` and `chain.py` are the model, `record.py` tests it on the river's
own past, and `rules.py` tries fishing rules on its forecast.
"""
