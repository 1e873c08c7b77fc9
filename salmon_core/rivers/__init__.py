"""A river's data, from a user's file to a stored version and back.

`schema` says what a river holds; `reading` and `archives` bring it in, `store` keeps it and
`writing` takes it out. Start with `schema/river.py`.
"""
