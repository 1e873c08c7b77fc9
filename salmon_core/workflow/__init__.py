"""What spans several questions: updating a river, fitting many, and the fits that ship.

Start with `analyses.py`, which lists what can be asked of a river.
"""
