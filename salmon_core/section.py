"""One question's answer, as its page, slide, report, workbook, command and JSON all present it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

import pandas as pd
import plotly.graph_objects as go

from salmon_core.common.theme import stamped
from salmon_core.fitting.fit import Fit
from salmon_core.language import _
from salmon_core.language.doubts import KINDS, SLIGHT, Doubt, weightiest_first
from salmon_core.language.tables import worded, written


@dataclass(frozen=True)
class Column:
    title: str
    values: Sequence[Any]  # None is a blank, and a pair is a 95% interval
    write: Callable[[Any], str] = str

    def text(self, value: Any) -> str:
        if isinstance(value, tuple):
            return _("{low} to {high}", low=self.write(value[0]), high=self.write(value[1]))
        return "–" if value is None else self.write(value)


@dataclass(frozen=True)
class Table:
    """The same cells as text for a reader, and as numbers for a spreadsheet."""

    columns: Sequence[Column]

    def head(self, rows: int) -> "Table":
        return Table([replace(column, values=column.values[:rows]) for column in self.columns])

    @property
    def text(self) -> pd.DataFrame:
        return pd.DataFrame({x.title: [*map(x.text, x.values)] for x in self.columns})

    @property
    def numbers(self) -> pd.DataFrame:
        found: dict[str, Sequence[Any]] = {}
        for column in self.columns:
            if not any(isinstance(value, tuple) for value in column.values):
                found[column.title] = column.values
                continue
            for at, end in enumerate((_("Lower"), _("Upper"))):
                found[f"{column.title}: {end}"] = [x and x[at] for x in column.values]
        return pd.DataFrame(found)


@dataclass(frozen=True)
class Ground:
    """One thing that an answer rests on."""

    what: str
    value: str  # a figure if there is a `source`, else a whole sentence
    source: str = ""
    remedy: str = ""

    @property
    def sentence(self) -> str:
        if not self.source:
            return self.value
        return _("{what}: {value}, {source}.", what=self.what, value=self.value, source=self.source)


def grounds(what: str, *sentences: str) -> list[Ground]:
    return [Ground(what, sentence) for sentence in dict.fromkeys(sentences) if sentence]


Part: TypeAlias = str | go.Figure | pd.DataFrame


@dataclass(frozen=True, eq=False)
class Section:
    title: str
    answer: str = ""  # the headline. Empty where the data allow none; the gist then says why
    gist: str = ""  # a sentence or two after it
    figures: Mapping[str, str] = field(default_factory=dict)  # at most three large ones, by title
    draw: Callable[[], go.Figure] | None = None  # a command never needs the chart
    table: Table | None = None  # short enough to stand beside the chart
    numbers: Mapping[str, pd.DataFrame | Table] = field(
        default_factory=dict
    )  # longer ones, by title
    labels: Sequence[str] = ()  # what no copy of a number may leave behind, such as "simulated"
    doubts: Sequence[str] = ()
    grounds: Sequence[Ground] = ()
    details: Callable[[], Sequence[Part]] = tuple  # what only a report has room for
    fits: Mapping[str, Fit] = field(default_factory=dict)
    methods: Sequence[str] = ()
    note: str = ""  # the user's own

    @property
    def stamp(self) -> str:
        return " · ".join(dict.fromkeys(filter(None, self.labels)))

    @cached_property
    def chart(self) -> go.Figure | None:
        return stamped(self.draw(), self.stamp) if self.draw else None

    @cached_property
    def warnings(self) -> list[Doubt]:
        return weightiest_first(self.doubts)

    @property
    def caveat(self) -> str:
        """The doubt most likely to change the decision, unless all are slight."""
        return next((doubt for doubt in self.warnings if doubt.weight >= SLIGHT), "")

    @property
    def notes(self) -> list[str]:
        return [*dict.fromkeys(filter(None, [self.gist, *(x.sentence for x in self.grounds)]))]

    @property
    def rests_on(self) -> pd.DataFrame:
        """Every doubt, the weightiest first, then all else that the answer rests on."""
        kinds = [(KINDS[doubt.kind], doubt) for doubt in self.warnings]
        rows = [(f"⚠ {_(x.title)}", str(text), "", x.remedy and _(x.remedy)) for x, text in kinds]
        rows += [astuple(ground) for ground in dict.fromkeys(self.grounds) if ground.value]
        titles = [_("What"), _("Its value"), _("Where it comes from"), _("How to improve it")]
        table = pd.DataFrame(rows, columns=titles)
        table[titles[0]] = table[titles[0]].mask(table[titles[0]] == table[titles[0]].shift(), "")
        return table.loc[:, (table != "").any()]

    @property
    def sheets(self) -> dict[str, pd.DataFrame]:
        """Its tables for a spreadsheet, by title."""
        return {
            title: labelled(x.numbers if isinstance(x, Table) else worded(x), self.stamp)
            for title, x in self._tables.items()
        }

    @property
    def texts(self) -> dict[str, pd.DataFrame]:
        """The same tables for a reader."""
        return {
            title: x.text if isinstance(x, Table) else written(x)
            for title, x in self._tables.items()
        }

    @property
    def _tables(self) -> dict[str, pd.DataFrame | Table]:
        return {**({self.title: self.table} if self.table else {}), **self.numbers}


def labelled(table: pd.DataFrame, stamp: str) -> pd.DataFrame:
    """On every row, so that no copied part loses it. A table keeps the stamp that it has."""
    title = _("Read with")
    return table.assign(**{title: stamp}) if stamp and title not in table else table
