"""What is wrong or odd in a file, and exactly where."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from salmon_core.common.errors import InputError
from salmon_core.language import N_, _
from salmon_core.rivers.schema.names import quote

_LISTED = 12
# How a command's user answers each question. A page passes its own words.
_FLAGS = {
    "stage": N_(
        "Choose with --stage: adults, spawners, eggs, parr, smolts, rod_catch, trap_catch or "
        "counter."
    ),
    "table": N_("Name the sheet after one, or say which with --table."),
    "columns": N_("Rename a header, or say what it is with --column NAME=HEADER."),
    "decimal": N_("Say which mark is the decimal one, with --decimal point or --decimal comma."),
    "where": N_("Choose the rows to keep with --where HEADER=VALUE."),
    "year_of": N_("Say which with --year-of return or --year-of smolts."),
    "river": N_("Give its name with --river."),
    "rivers": N_("Leave out --river to import each of them, or keep one with --where."),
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
        return f"{self.text} {_(remedies[self.asks])}" if self.asks else self.text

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
        super().__init__("\n".join(map(str, self.problems)))


def listed(values: Iterable[object], most: int = _LISTED) -> str:
    """Distinct values for a message, cut short if they are many."""
    names: Sequence[str] = list(dict.fromkeys(quote(value) or "∅" for value in values))
    more = f", … (+{len(names) - most})" if len(names) > most else ""
    return ", ".join(names[:most]) + more
