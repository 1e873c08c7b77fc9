"""Which action is worth its cost, when stakeholders want different things (after Brun 2011).

Start with `answer.py`. A `question` has options, given or found by the `search`. Each is projected
into one of the `rows`, which the `committee` weighs for `choosing`; `robustness` then tests the
choice. `study` is the thesis's own analysis.
"""
