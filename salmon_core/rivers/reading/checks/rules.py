"""Rules between the cells and rows of a table: what is impossible, and what is merely odd."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from salmon_core.common.summaries import QUANTILES
from salmon_core.language import _
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.schema.catalogue import ASSUMED_SHARES, LIMIT_UNITS, MAY_BE_ZERO, TABLES
from salmon_core.rivers.schema.names import quote
from salmon_core.rivers.schema.settings import setting_problem
from salmon_core.rivers.schema.spec import Table, local_name

BETWEEN_ROWS = ("stock_recruitment", "adopted_limit")  # whose rules compare a river's rows


class Breach(NamedTuple):
    rows: pd.Series  # true where the rule is broken
    column: str
    text: str
    tolerable: bool = False


def check_table(
    table: Table, frame: pd.DataFrame, label: str, headers: Mapping[str, str]
) -> tuple[list[Problem], list[Problem]]:
    """The errors and the warnings of a table whose index holds its row numbers."""
    key = list(table.key)
    errors, warnings = check_rules(table, frame, label, headers)
    return [*duplicates(frame, key, label, headers.get(key[-1], key[-1])), *errors], warnings


def check_rules(
    table: Table, frame: pd.DataFrame, label: str, headers: Mapping[str, str]
) -> tuple[list[Problem], list[Problem]]:
    errors: list[Problem] = []
    warnings: list[Problem] = []
    for breach in _RULES[table.name](frame) if table.name in _RULES else ():
        column = headers.get(breach.column, breach.column)
        found = [Problem(breach.text, label, int(row), column) for row in frame.index[breach.rows]]
        (warnings if breach.tolerable else errors).extend(found)
    return errors, warnings


def duplicates(frame: pd.DataFrame, key: list[str], label: str, header: str) -> Iterator[Problem]:
    repeated = frame.loc[frame.duplicated(key, keep=False), key]
    first_rows: dict[tuple[object, ...], int] = {}
    for row, *values in repeated.itertuples():
        first = first_rows.setdefault(tuple(values), row)
        if first != row:
            named = (value for name, value in zip(key, values, strict=True) if name != "column")
            text = _(
                "Duplicate of row {first} ({key}). Keep one of the two.",
                first=first,
                key=", ".join(
                    quote(value) for value in named if value not in ("", "all", "no", "up")
                ),
            )
            yield Problem(text, label, int(row), header)


def _out_of_order(frame: pd.DataFrame, columns: list[str]) -> Iterator[Breach]:
    values = frame[columns]
    falls = values.lt(values.cummax(axis=1)).any(axis=1)
    known = {column.name: column for table in TABLES.values() for column in table.columns}
    names = ", ".join(local_name(known[name]) if name in known else _("limit") for name in columns)
    yield Breach(
        falls,
        columns[len(columns) // 2],
        _("These must not decrease from one to the next: {columns}.", columns=names),
    )


def _settings(frame: pd.DataFrame) -> Iterator[Breach]:
    for row in frame.itertuples():
        if problem := setting_problem(row.setting, row.value):
            yield Breach(frame.index == row.Index, "value", problem)


def _estimates(frame: pd.DataFrame) -> Iterator[Breach]:
    yield from _out_of_order(frame, ["lower", "q25", "median", "q75", "upper"])
    yield Breach(
        frame["lower"].isna() != frame["upper"].isna(),
        "lower",
        _("Give both ends of the interval, or neither."),
    )
    yield Breach(
        frame["median"].isna() & frame["lower"].notna(),
        "median",
        _("An interval needs its median."),
    )
    yield Breach(
        (frame["level"] <= 0.5) | (frame["level"] >= 1),
        "level",
        _("The level of an interval lies above 0.5 and below 1, such as 0.95."),
    )
    yield Breach(
        (frame["group"] != "all") & ~frame["stage"].isin(["adults", "spawners"]),
        "group",
        _("Only adults and spawners have a sea age."),
    )


def _stock_recruitment(frame: pd.DataFrame) -> Iterator[Breach]:
    for column in ("stock_unit", "recruits_unit"):
        if len(frame):
            differs = frame[column] != frame[column].iloc[0]
            yield Breach(differs, column, _("All rows must be in the same unit."))


def _limits(frame: pd.DataFrame) -> Iterator[Breach]:
    limits = frame[[f"limit_{unit}" for unit in LIMIT_UNITS]]
    yield Breach(
        (limits.notna().sum(axis=1) != 1) | (limits == 0).any(axis=1),
        "limit_eggs",
        _("Give one limit above zero: in eggs, eggs per m², spawners or kg of females."),
    )
    yield from _ranged_share(frame.assign(limit=limits.max(axis=1)), "limit")
    yield Breach(frame["limit_low"] == 0, "limit_low", _("This must be above zero."))


def _assumptions(frame: pd.DataFrame) -> Iterator[Breach]:
    yield from _ranged(frame, "low", "likely", "high")
    values, name = frame[["low", "likely", "high"]], frame["assumption"]
    yield Breach(
        name.isin(ASSUMED_SHARES) & (values > 1).any(axis=1),
        "likely",
        _("A share cannot be over 1. Write 30% as 0.3."),
    )
    yield Breach(
        ~name.isin([*MAY_BE_ZERO, "female_share"]) & (values == 0).any(axis=1),
        "likely",
        _("This must be above zero."),
    )
    yield Breach(
        (name == "female_share") & (frame["group"] == "all") & (values == 0).any(axis=1),
        "likely",
        _("This must be above zero."),
    )


def _counts(frame: pd.DataFrame) -> Iterator[Breach]:
    yield from _ranged_share(frame, "efficiency")
    yield Breach(
        (frame[["efficiency_low", "efficiency"]] == 0).any(axis=1),
        "efficiency",
        _("An efficiency cannot be 0. Leave out a year in which nothing could be counted."),
    )


def _redds(frame: pd.DataFrame) -> Iterator[Breach]:
    yield Breach(
        (frame["share_surveyed"] == 0) & (frame["redds"] > 0),
        "share_surveyed",
        _("Redds were counted, yet nothing was surveyed: this row is not used."),
        tolerable=True,
    )


def _dated(frame: pd.DataFrame) -> Iterator[Breach]:
    yield Breach(
        (frame["days"] == 0) | (frame["days"] > 366), "days", _("A row covers 1 to 366 days.")
    )
    yield Breach(
        (frame["value"] < 0) & ~frame["measure"].isin(["passed", "temperature"]),
        "value",
        _("Only a counter's figure or a temperature can be negative."),
    )


def _adopted_limit(frame: pd.DataFrame) -> Iterator[Breach]:
    yield Breach(
        (frame["limit"] == 0) | (len(frame) > 1),
        "limit",
        _("A river has one adopted limit, above zero."),
    )


def _trapping(frame: pd.DataFrame) -> Iterator[Breach]:
    yield Breach(
        frame["recaptured_marked"] > frame["marked"],
        "recaptured_marked",
        _("More marked fish were recaptured than were marked. Check both counts."),
    )
    yield Breach(
        frame["marked"] > frame["captured"],
        "marked",
        _("More fish were marked than caught, which only fish brought from elsewhere explain."),
        tolerable=True,
    )
    yield Breach(
        frame["captured"]
        > frame[["dead", "marked", "released_unmarked"]].sum(axis=1, skipna=False),
        "captured",
        _("Some of the fish caught are neither dead, marked nor released unmarked."),
        tolerable=True,
    )


def _fishery(frame: pd.DataFrame) -> Iterator[Breach]:
    checked = frame[["rod_marked", "rod_unmarked"]].sum(axis=1)
    yield Breach(
        checked > frame["rod_total"],
        "rod_total",
        _("More fish were checked for marks than were taken by rod. Check both counts."),
    )
    split = frame[["kept", "released"]].sum(axis=1)
    yield Breach(
        split > frame["rod_total"],
        "rod_total",
        _("More fish were kept and released than were taken by rod. Check these counts."),
    )
    yield from _ranged_share(frame, "catch_rate")
    yield Breach(
        (frame[["catch_rate_low", "catch_rate"]] == 0).any(axis=1) & (frame["rod_closed"] == "no"),
        "catch_rate",
        _(
            "A catch rate cannot be 0. Leave it empty if it is unknown, and mark a closed season "
            "under “rod_closed”."
        ),
    )


def _barriers(frame: pd.DataFrame) -> Iterator[Breach]:
    yield from _ranged_share(frame, "upstream_passage")
    yield from _ranged_share(frame, "smolt_loss")


def _ranged_share(frame: pd.DataFrame, name: str) -> Iterator[Breach]:
    return _ranged(frame, f"{name}_low", name, f"{name}_high")


def _ranged(frame: pd.DataFrame, low: str, name: str, high: str) -> Iterator[Breach]:
    yield from _out_of_order(frame, [low, name, high])
    yield Breach(
        frame[low].isna() != frame[high].isna(),
        low,
        _("Give both ends of the interval, or neither."),
    )
    yield Breach(
        frame[name].isna() & frame[low].notna(), name, _("A range needs its likely value.")
    )


def _electrofishing(frame: pd.DataFrame) -> Iterator[Breach]:
    passes = frame[[name for name in frame if name.startswith("pass")]]
    yield Breach(
        (passes.isna().cummax(axis=1) & passes.notna()).any(axis=1),
        "pass1",
        _("A pass is given, but not the one before it. Write 0 for a pass that caught nothing."),
    )


def _parameters(frame: pd.DataFrame) -> Iterator[Breach]:
    yield from _out_of_order(frame, list(QUANTILES))


def _correlations(frame: pd.DataFrame) -> Iterator[Breach]:
    yield Breach(
        frame["correlation"].abs() >= 1, "correlation", _("A correlation lies between −1 and 1.")
    )


_RULES: dict[str, Callable[[pd.DataFrame], Iterator[Breach]]] = {
    "settings": _settings,
    "estimates": _estimates,
    "stock_recruitment": _stock_recruitment,
    "limits": _limits,
    "assumptions": _assumptions,
    "counts": _counts,
    "redds": _redds,
    "dated": _dated,
    "seasons": lambda frame: _ranged_share(frame, "days_counted"),
    "adopted_limit": _adopted_limit,
    "trapping": _trapping,
    "fishery": _fishery,
    "barriers": _barriers,
    "electrofishing": _electrofishing,
    "calibration": _electrofishing,
    "parameters": _parameters,
    "correlations": _correlations,
}
