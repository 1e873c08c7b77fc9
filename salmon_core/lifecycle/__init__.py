"""What happens if we act: twenty-year futures of a river under a manager's levers.

Start with `answer.py`. `protocol.py` is the shell of a life cycle; `zoned` and `by_origin` hold the
equations of the two that Salar has, and `basis.py` chooses between them.
"""
