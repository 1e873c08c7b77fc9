"""A file's headers and the values that its rows can be chosen by, for a page's menus."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from salmon_core.rivers.reading.grids import Grid
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.reading.reader import holds_data
from salmon_core.rivers.reading.selection import is_salmon
from salmon_core.rivers.reading.shape import shape
from salmon_core.rivers.reading.shaped import text_of

_LONGEST_MENU = 500


@dataclass(frozen=True)
class Outline:
    headers: Sequence[str] = ()
    values: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by header
    proposed: Mapping[str, Sequence[str]] = field(default_factory=dict)  # the salmon among them


def outline(grids: Sequence[Grid]) -> Outline:
    values: dict[str, list[str]] = {}
    proposed = {}
    for grid in filter(holds_data, grids):
        with suppress(DataError):  # the reader will say what is wrong
            sheet = shape(grid, ReadOptions())
            for position in sorted({*sheet.free, *sheet.spent}):
                header, found = sheet.headers[position], sheet.cells[position].unique()
                texts = map(text_of, found) if len(found) <= _LONGEST_MENU else ()
                values[header] = [*filter(None, dict.fromkeys([*values.get(header, []), *texts]))]
                if sheet.roles[position] == "species":
                    proposed[header] = [*filter(is_salmon, values[header])]
    values.pop("", None)
    return Outline(list(values), {h: own for h, own in values.items() if len(own) > 1}, proposed)
