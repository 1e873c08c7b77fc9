"""The season under way: where its run will end, and what a change of rules would save.

Start at `answer`. `known` cuts a river at a date, `timing` and `update` turn the count so far into
the season's total, `basis` turns that into a run, and `rules` fishes it.
"""
