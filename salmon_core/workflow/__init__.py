"""What spans several questions: updating a river, fitting many, and the fits that ship.

Start with `updating.py`.
"""
