"""From the bytes of a user's file to checked tables, in steps that each run once:
cells (`grids`) → shape (`shape`, `selection`, `reshaping`) → columns (`columns`) → values
(`values`, `gathering`) → checks (`rules`, `doubts`). Start with `reader.py`.
"""
