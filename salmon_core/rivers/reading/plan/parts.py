"""Which column of a sheet becomes what: the value that the `columns` step hands on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from salmon_core.language import N_
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.schema.catalogue import ESTIMATES, STOCK_RECRUITMENT
from salmon_core.rivers.schema.spec import Column, Kind, Table
from salmon_core.rivers.schema.vocabulary import YEAR

# Columns that are read but not stored: they become an interval, a spread or a number of fish.
_ERRORS = {
    ESTIMATES.name: (Column("cv", "cv", Kind.SHARE), Column("se", "erreur-type", Kind.AMOUNT)),
    "fishery": (Column("released_share", "part relâchée", Kind.SHARE),),
    STOCK_RECRUITMENT.name: (
        Column("stock_cv", "cv stock", Kind.SHARE),
        Column("recruits_cv", "cv recrues", Kind.SHARE),
    ),
}
# Not stored either: it gives the recruits of a brood table.
AGES = Table(
    "ages",
    "âges",
    N_("Returning adults by age."),
    (
        YEAR,
        Column("age", "âge", Kind.TEXT),
        Column("fish", "poissons", Kind.AMOUNT),
        Column("share", "part", Kind.SHARE),
    ),
    key=("age", "year"),
)


SUMMED_TABLES = ("estimates", "trapping", "fishery", "counts", "redds", "stocking", AGES.name)
SUMMED_COLUMNS = (
    "median", "fish", "captured", "redds", "rod_days", "rod_total", "kept", "released",
    "rod_total_kg", "kept_kg", "released_kg",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Part:
    """Some of a sheet's cells, read as rows of one table."""

    table: Table
    positions: Mapping[str, int]  # the table's column -> the sheet's
    constants: Mapping[str, Any] = field(default_factory=dict)  # what headers say of every row
    multiples: Mapping[str, float] = field(default_factory=dict)
    # The rest is for one series of a yearly sheet.
    value: str = ""  # the one column that it fills
    labels: str = ""  # in a long table, the words that mark its rows
    rows: Any = None  # and those rows, as a mask
    piece: str = ""  # pieces, such as 2SW and 3SW, add up where their total is not given
    shift: int = 0  # years to add, for adults listed under their smolt year
    month: int = 0  # that its header names
    going_down: bool = False  # adults that come off the count

    @property
    def adds_up(self) -> bool:
        """Whether its rows may be parts of one figure."""
        return self.table.name in SUMMED_TABLES and self.value in ("", *SUMMED_COLUMNS)


@dataclass(frozen=True, eq=False)
class Plan:
    parts: tuple[Part, ...] = ()
    used: frozenset[int] = frozenset()  # the columns that it accounts for
    left_out: Mapping[int, str] = field(default_factory=dict)  # column -> why
    notes: tuple[Problem, ...] = ()
    problems: tuple[Problem, ...] = ()  # what must be settled first
    by_brood_year: bool = False


def with_errors(table: Table) -> Table:
    return replace(table, columns=(*table.columns, *_ERRORS.get(table.name, ())))
