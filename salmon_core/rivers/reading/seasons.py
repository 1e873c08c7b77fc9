"""Saying that days were added up to years, and which years look incomplete."""

from collections.abc import Iterator

import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.shaped import Shaped

_LEAST_COVER = 0.7  # of the usual season
_SHORTEST_GAP = 30  # days


def summing_notes(sheet: Shaped, rows: pd.DataFrame) -> Iterator[Problem]:
    rivers = rows["river"] if "river" in rows else pd.Series("", rows.index)
    days = rows.groupby([rivers.to_numpy(), rows["year"].to_numpy(int)])["day"]
    years = days.agg(["min", "max", "nunique", "size"])
    if (years["size"] == 1).all():
        return
    yield sheet.problem(_("The rows of each calendar year are added up."))
    partial = [
        f"{river} {year}".strip()
        for river, own in years.dropna().groupby(level=0)
        for year in _part_years(own.droplevel(0))
    ]
    if partial:
        text = _(
            "The rows of {years} cover only a part of the season, so the total may be too low.",
            years=listed(partial),
        )
        yield sheet.problem(text)


def _part_years(years: pd.DataFrame) -> Iterator[int]:
    """Against the river's other years, or against the calendar if there is no other."""
    for year, own in years.iterrows():
        others = years.drop(year)
        usual = others.median() if len(others) else {"min": 1, "max": 365, "nunique": 0}
        season = usual["max"] - usual["min"]
        missed = max(own["min"] - usual["min"], 0) + max(usual["max"] - own["max"], 0)
        is_short = missed > max((1 - _LEAST_COVER) * season, _SHORTEST_GAP)
        has_holes = usual["nunique"] >= 10 and own["nunique"] < _LEAST_COVER * usual["nunique"]
        if is_short or has_holes:
            yield year
