"""A file's first rows, its sheets and the values that its rows can be chosen by, for a page."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from salmon_core.rivers.reading.cells.grids import Grid
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.selection import is_salmon
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.reading.reader import holds_data
from salmon_core.rivers.reading.table.shape import shape
from salmon_core.rivers.reading.table.shaped import text_of
from salmon_core.rivers.schema.names import quote

_LONGEST_MENU, _FIRST_ROWS = 500, 5


@dataclass(frozen=True)
class Outline:
    first_rows: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by header
    values: Mapping[str, Sequence[str]] = field(default_factory=dict)
    proposed: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the salmon among them
    sheets: Sequence[str] = ()


def outline(grids: Sequence[Grid]) -> Outline:
    values: dict[str, list[str]] = {}
    first_rows: dict[str, list[str]] = {}
    proposed, grids = {}, [*filter(holds_data, grids)]
    for grid in grids:
        with suppress(DataError):  # the reader will say what is wrong
            sheet = shape(grid, ReadOptions())
            for position in (at for at in sheet.whole if at not in sheet.named.values()):
                header, found = sheet.header(position), sheet.whole[position].unique()
                cells = sheet.whole[position].iloc[:_FIRST_ROWS]
                first_rows.setdefault(header, [quote(cell) for cell in cells])
                texts = map(text_of, found) if len(found) <= _LONGEST_MENU else ()
                values[header] = [*filter(None, dict.fromkeys([*values.get(header, []), *texts]))]
                if sheet.roles[position] == "species":
                    proposed[header] = [*filter(is_salmon, values[header])]
    first_rows.pop("", None)
    several = {header: own for header, own in values.items() if header and len(own) > 1}
    return Outline(first_rows, several, proposed, [grid.name for grid in grids])
