"""The user's answers to what a file leaves ambiguous."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.reading.words.lexicon import ROLES
from salmon_core.rivers.reading.words.meanings import meaning_of
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.vocabulary import STAGES

# What bare numbers can be.
SUBJECTS = (*STAGES, "rod_catch", "trap_catch", "counter", "spawners_seen", "redds")
YEARS_OF = ("return", "smolts")


@dataclass(frozen=True)
class ReadOptions:
    # Our name -> the file's header, or several whose numbers add up.
    columns: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    decimal: str | None = None  # "." or ","
    table: str | None = None  # for a sheet that its name and headers do not identify
    stage: str | None = None  # one of SUBJECTS, for numbers whose header does not say
    where: Mapping[str, Sequence[str]] = field(default_factory=dict)  # header -> values to keep
    year_of: str | None = None  # one of YEARS_OF: the year under which adults are listed
    ignore: Sequence[str] = ()  # headers to leave out
    sheets: Sequence[str] = ()  # to read, of a workbook or a folder
    net: bool | None = None  # whether adults going down come off the count

    def __bool__(self) -> bool:
        return any(vars(self).values()) or self.net is not None

    def headers_of(self, name: str) -> list[str]:
        given = self.columns.get(name, ())
        return [given] if isinstance(given, str) else list(given)

    @property
    def chosen(self) -> dict[str, str]:
        """By folded header, the column that the user chose for it."""
        return {fold(header): name for name in self.columns for header in self.headers_of(name)}


def read_options(
    columns: Mapping[str, str | Sequence[str]] | None,
    decimal: str | None,
    table: str | None = None,
    stage: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    year_of: str | None = None,
    ignore: Sequence[str] = (),
    sheets: Sequence[str] = (),
    net: bool | None = None,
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
    mark = marks.get(decimal or "")
    options = ReadOptions(columns or {}, mark, table, stage, kept, year_of, ignore, sheets, net)
    named = [
        *(fold(x) for name in options.columns for x in options.headers_of(name)),
        *map(fold, ignore),
    ]
    if twice := [header for header, times in Counter(named).items() if times > 1]:
        raise InputError(_("A column has one role, and {headers} has two.", headers=listed(twice)))
    return options
