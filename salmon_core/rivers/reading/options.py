"""The user's answers to what a file leaves ambiguous."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from salmon_core.common.checks import check_choice
from salmon_core.rivers.reading.lexicon import ROLES
from salmon_core.rivers.reading.meanings import meaning_of
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.vocabulary import STAGES

# What bare numbers can be.
SUBJECTS = (*STAGES, "rod_catch", "trap_catch", "counter", "spawners_seen", "redds")
YEARS_OF = ("return", "smolts")


@dataclass(frozen=True)
class ReadOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # our name -> the file's header
    decimal: str | None = None  # "." or ","
    table: str | None = None  # for a sheet that its name and headers do not identify
    stage: str | None = None  # one of SUBJECTS, for numbers whose header does not say
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header -> values to keep
    year_of: str | None = None  # one of YEARS_OF: the year under which adults are listed
    ignore: Sequence[str] = ()  # headers to leave out

    def __bool__(self) -> bool:
        return any(vars(self).values())


def read_options(
    columns: Mapping[str, str] | None,
    decimal: str | None,
    table: str | None = None,
    stage: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    year_of: str | None = None,
    ignore: Sequence[str] = (),
) -> ReadOptions:
    marks = {"point": ".", "comma": ","}
    known = sorted({*ROLES, *(name for table in LAYOUTS.values() for name in table.names)})
    for name in columns or ():
        if not meaning_of(name).understood:  # such as `rod_catch_1SW`
            check_choice("column", name, known)
    for name, value, choices in (
        ("decimal", decimal, marks),
        ("table", table, LAYOUTS),
        ("stage", stage, SUBJECTS),
        ("year_of", year_of, YEARS_OF),
    ):
        if value is not None:
            check_choice(name, value, choices)
    kept = {
        header: [values] if isinstance(values, str) else list(values)
        for header, values in (where or {}).items()
    }
    return ReadOptions(columns or {}, marks.get(decimal or ""), table, stage, kept, year_of, ignore)
