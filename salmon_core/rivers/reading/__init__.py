"""From the bytes of a user's file to checked tables, in steps that each run once:
`cells` → `table` → `plan` → `records` → `checks`. Start with `reader.py`.
"""
