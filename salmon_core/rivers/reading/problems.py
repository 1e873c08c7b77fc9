"""What is wrong or odd in a file, and exactly where."""

from collections.abc import Iterable
from dataclasses import dataclass

from salmon_core.common.errors import InputError
from salmon_core.language import _


@dataclass(frozen=True)
class Problem:
    text: str
    sheet: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        place = [
            self.sheet,
            _("row {row}", row=self.row) if self.row is not None else "",
            _("column “{column}”", column=self.column) if self.column else "",
        ]
        where = ", ".join(filter(None, place))
        return _("{place}: {problem}", place=where, problem=self.text) if where else self.text


class DataError(InputError):
    """Data that cannot be accepted, with every problem found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))
