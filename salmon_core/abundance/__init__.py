"""How many fish there are: yearly numbers with their uncertainty, and the eggs that they lay.

Start with `answer.py`. `surveys/` fits the field counts, `fitted.py` lays those fits over the
estimates on file, and the ledger turns those into the series that every other subject reads.
"""
