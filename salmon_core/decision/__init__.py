"""Which action everyone can accept, when stakeholders want different things (Brun 2011).

Start with `answer.py`. `options.py` lists what is compared, `utilities.py` what people want, and
`programmes.py` finds the most that anyone gives up.
"""
