"""What each column of numbers held, what was stored of it, and so what was left out."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.reading.records.values import is_code
from salmon_core.rivers.reading.table.shaped import Shaped, each
from salmon_core.rivers.reading.upload import Line
from salmon_core.rivers.schema.numbers import is_number, parse_number, proven_marks
from salmon_core.rivers.schema.spec import Cell


def account(sheet: Shaped, stored: Mapping[int, float], marks: Mapping[int, str]) -> Iterator[Line]:
    lines: dict[tuple[int, ...], float] = {}
    for position, total in stored.items():
        if position >= 0:
            sources = sheet.sources.get(position, (position,))
            lines[sources] = lines.get(sources, 0) + total
    accounted = {at for sources in lines for at in sources}
    keys = {*sheet.spent, *(at for name, at in sheet.named.items() if name != "value")}
    for at in range(len(sheet.headers)):
        is_key = at in keys or sheet.roles[at] not in ("", "fish") or at in accounted
        if (
            not is_key
            and at in sheet.whole
            and any(map(is_number, sheet.whole[at].iloc[:2000].unique()))
        ):
            lines[at,] = 0
    for sources, total in sorted(lines.items()):
        mark = next((x for at, x in marks.items() if sheet.sources.get(at, (at,)) == sources), "")
        held = sum(_total(sheet, at, mark) for at in sources)
        header = listed(map(sheet.header, sources), 3) if sources[1:] else sheet.header(sources[0])
        yield Line(sheet.label, header, round(held, 6), round(float(total), 6))


def _total(sheet: Shaped, position: int, mark: str) -> float:
    """Of all the rows, totals and other rivers included. A column of Salar's own counts them."""
    if position not in sheet.whole:
        return float(len(sheet.whole))

    def number(cell: Cell) -> float:
        value = parse_number(cell, next(iter(proven_marks([cell])), mark or "."))
        return math.nan if value is None or is_code(cell) else value

    return float(np.nansum(each(sheet.whole[position], number).astype(float)))
