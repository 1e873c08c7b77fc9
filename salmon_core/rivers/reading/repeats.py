"""Rows that share a key: true duplicates, or rows that differ in a column which was not read."""

from collections.abc import Iterator

import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.plan import Plan
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.rules import duplicates
from salmon_core.rivers.reading.shaped import Shaped


def repeats(
    sheet: Shaped, plan: Plan, frame: pd.DataFrame, key: list[str], position: int | None
) -> Iterator[Problem]:
    repeated = frame.loc[frame.duplicated(key, keep=False), key]
    if repeated.empty:
        return
    groups = repeated.groupby(key, sort=False).ngroup().to_numpy()
    cells = sheet.cells[~sheet.cells.index.duplicated()].loc[repeated.index]
    unread = [
        at for at in range(len(sheet.headers)) if at not in {*plan.used, *sheet.named.values()}
    ]
    differing = [at for at in unread if (cells[at].groupby(groups).nunique() > 1).any()]
    if not differing:
        header = "" if position is None else sheet.headers[position]
        yield from duplicates(repeated, key, sheet.label, header)
        return
    column = min(differing, key=lambda at: (sheet.holds_numbers(at), cells[at].nunique()))
    text = _(
        "Rows {rows} would fill the same place, but they differ in this column, which Salar does "
        "not read. Its values are: {values}.",
        rows=listed(repeated.index[groups == groups[0]], 4),
        values=listed(cells[column].unique()),
    )
    yield sheet.problem(text, position=column, asks="where")
