"""What happens if we act: twenty-year futures of a river under a manager's levers.

Start with `answer.py`. `protocol.py` says what a life cycle offers; `zoned` and `by_origin` are
the two that Salar has, and `basis.py` chooses between them.
"""
