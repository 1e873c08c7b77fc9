"""What is wrong or odd in a file, and exactly where."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from salmon_core.common.errors import InputError
from salmon_core.language import N_, _
from salmon_core.rivers.schema.names import quote

_LISTED, _FEW = 12, 2
# How a command's user answers each question. A page passes its own words.
_FLAGS = {
    "stage": N_(
        "Choose with --stage: adults, spawners, eggs, parr, smolts, rod_catch, trap_catch or "
        "counter."
    ),
    "table": N_("Name the sheet after one, or say which with --table."),
    "columns": N_("Rename a header, or say what it is with --column NAME=HEADER."),
    "decimal": N_("Say which mark is the decimal one, with --decimal point or --decimal comma."),
    "dates": N_('Say which with --column "day_first={column}" or --column "month_first={column}".'),
    "where": N_("Choose the rows to keep with --where HEADER=VALUE."),
    "year_of": N_("Say which with --year-of return or --year-of smolts."),
    "river": N_("Give its name with --river."),
    "rivers": N_(
        "Leave out --river to import each of them, keep one with --where, or add them up with "
        '--column "sum={column}".'
    ),
    "sum": N_(
        'If they are parts of one count, add them up with --column "sum={column}". Otherwise use '
        "site= for separate stations, river= for rivers, or keep some with --where."
    ),
    "site": N_(
        'If they are separate stations, say so with --column "site={column}". Otherwise use sum= '
        "to add them up, river= for rivers, or keep some with --where."
    ),
    "net": N_("Subtract them with --net, or count only the fish going up with --no-net."),
    "sheet": N_("Choose one with --sheet."),
    "sheets": N_("Add the sheets up with --column sum=sheet, or choose one with --sheet."),
    "backup": N_("Use “salar restore” on it."),
}


@dataclass(frozen=True)
class Problem:
    text: str
    sheet: str = ""
    row: int | None = None
    column: str = ""
    asks: str = ""  # the choice that would settle it

    def advice(self, remedies: Mapping[str, str] = _FLAGS) -> str:
        remedy = _(remedies[self.asks]).replace("{column}", self.column) if self.asks else ""
        return f"{self.text} {remedy}".strip()

    def sentence(self, remedies: Mapping[str, str] = _FLAGS) -> str:
        place = [
            self.sheet,
            _("row {row}", row=self.row) if self.row is not None else "",
            _("column “{column}”", column=self.column) if self.column else "",
        ]
        where, text = ", ".join(filter(None, place)), self.advice(remedies)
        return _("{place}: {problem}", place=where, problem=text) if where else text

    def __str__(self) -> str:
        return self.sentence()


class DataError(InputError):
    """Data that cannot be accepted, with every problem found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__("\n".join(map(str, by_kind(self.problems))))


def by_kind(problems: Iterable[Problem]) -> list[Problem]:
    """A fault that runs down a column is said once, with its other rows."""
    kinds: dict[object, list[Problem]] = {}
    for x in problems:
        kind = x.sheet, x.column, re.sub(r"[“«].*?[”»]|\(.*?\)|[-−]?\d[\d.,e+]*", "", x.text)
        kinds.setdefault(x if x.row is None else kind, []).append(x)
    found = []
    for first, *others in kinds.values():
        if len(others) < _FEW:
            found += [first, *others]
        else:
            more = _("The same goes for rows {rows}.", rows=listed(x.row for x in others))
            found.append(replace(first, text=f"{first.text} {more}"))
    return found


def listed(values: Iterable[object], most: int = _LISTED) -> str:
    """Distinct values for a message, cut short if they are many."""
    names: Sequence[str] = list(dict.fromkeys(quote(value) or "∅" for value in values))
    more = f", … (+{len(names) - most})" if len(names) > most else ""
    return ", ".join(names[:most]) + more
