"""Numbers as people type them: decimal commas, thousands separators, marks for missing."""

import math
import re
from collections.abc import Collection, Iterable

from salmon_core.rivers.schema.spec import Cell

MISSING = frozenset(
    {"", "na", "n/a", "#n/a", "n.a.", "nan", "null", "none", "nd", "n.d.", "nr", "-", "--", "–",
     "—", ".", "?", "..", "...", "…", "n/d", "no data"}
)  # fmt: skip
_SPACES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
# Three digits after a lone separator: 1,234 is a thousand in London and about one in Paris.
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    point, group = re.escape(decimal), re.escape(thousands)
    digits = rf"(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{digits}(?:{point}\d*)?|{point}\d+)(?:[eE][+-]?\d+)?", re.ASCII)


_THOUSANDS = {".": ",", ",": "."}
_NUMBER = {decimal: _pattern(decimal, thousands) for decimal, thousands in _THOUSANDS.items()}


def is_missing(cell: Cell) -> bool:
    return cell.strip().casefold() in MISSING if isinstance(cell, str) else math.isnan(cell)


def parse_number(cell: Cell, decimal: str) -> float | None:
    """The cell's value, NaN if it is missing, None if it is not a number."""
    if not isinstance(cell, str):
        return None if math.isinf(cell) else cell
    if is_missing(cell):
        return math.nan
    text = _tidy(cell)
    if not _NUMBER[decimal].fullmatch(text):
        return None
    value = float(text.replace(_THOUSANDS[decimal], "").replace(decimal, "."))
    if not math.isfinite(value):
        return None
    return value / 100 if is_percentage(cell) else value


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.rstrip().endswith("%")


def is_number(cell: Cell) -> bool:
    return not is_missing(cell) and any(parse_number(cell, mark) is not None for mark in ".,")


def proven_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks that some cell cannot be read without."""
    proven = set()
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fits = [mark for mark in ".," if _NUMBER[mark].fullmatch(_tidy(cell))]
            if len(fits) == 1:
                proven.add(fits[0])
    return proven


def undecided(cells: Iterable[Cell]) -> list[str]:
    """The cells whose value depends on the decimal mark."""
    texts = (cell for cell in cells if isinstance(cell, str) and not is_percentage(cell))
    return [text for text in texts if _EITHER_WAY.fullmatch(_tidy(text))]


def infer_mark(cells: Collection[Cell], delimiter: str, whole: bool) -> str | None:
    """The decimal mark of a column where no cell proves it; None if it is a toss-up."""
    doubtful = undecided(cells)
    separators = {"," if "," in cell else "." for cell in doubtful}
    if not separators:
        return "."
    if len(separators) > 1:
        return None
    separator = separators.pop()
    as_thousands = _THOUSANDS[separator]
    if whole:
        # Counts shown with three decimals look just like round thousands.
        padded = all(_tidy(cell).endswith("000") for cell in doubtful) and not _has_bare(cells)
        return None if padded else as_thousands
    if delimiter == ",":  # such a file keeps its commas for thousands
        return "."
    if _has_bare(cells, smallest=100):  # 850 beside 1,234
        return as_thousands if separator == "," and delimiter != ";" else None
    if separator == "," and delimiter != ";":
        return None
    return separator


def _has_bare(cells: Iterable[Cell], smallest: int = 0) -> bool:
    texts = (_tidy(cell) for cell in cells if isinstance(cell, str))
    return any(re.fullmatch(r"[0-9]{1,3}", text) and int(text) >= smallest for text in texts)


def _tidy(cell: str) -> str:
    text = cell.strip().removeprefix("'").removesuffix("%").strip().replace("−", "-")
    return _SPACES.sub("", text)
