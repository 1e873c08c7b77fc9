"""Numbers that are possible but hard to believe, which often betray a misread column."""

from collections.abc import Collection, Iterator
from datetime import date

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.plan.parts import SUMMED_COLUMNS, Plan
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import Shaped, text_of
from salmon_core.rivers.reading.upload import Sheet
from salmon_core.rivers.reading.words.meanings import meaning_of, other_species
from salmon_core.rivers.schema.names import quote

# Well above the largest Atlantic salmon river, which has some 100,000 adults.
_MOST = {"adults": 1e7, "spawners": 1e7, "smolts": 1e9, "parr": 1e10, "eggs": 1e11}
_JUMP = 100
_FISH = {
    "estimates": ("median",),
    "counts": ("fish",),
    "fishery": ("rod_total", "kept", "released"),
}


def doubts(sheet: Sheet) -> Iterator[Problem]:
    """The sheet's frame has a column `river`."""
    frame, name = sheet.frame, sheet.table.name
    if "year" not in frame:
        return

    def doubt(rows: pd.Series, text: str) -> Iterator[Problem]:
        for river, found in frame[rows.to_numpy()].groupby("river", sort=False):
            years = f"{river} {listed(sorted(found['year'].unique()))}".strip()
            yield Problem(f"{text} ({years})", sheet.label, int(found.index[0]))

    if name not in ("habitat", "limits"):  # these may be planned ahead
        yield from doubt(frame["year"] > date.today().year, _("This year is in the future."))
    series = [column for column in ("river", *sheet.table.key) if column != "year"]
    stages = frame["stage"] if "stage" in frame else pd.Series("adults", frame.index)
    for column in _FISH.get(name, ()):
        fish = frame[column]
        text = _("Fewer than one fish: is this a share, a density, or in thousands?")
        yield from doubt((fish > 0) & (fish < 1), text)
        yield from doubt(fish > stages.map(_MOST), _("This is far more than any river holds."))
        text = _("A hundred-fold jump from the year before: check the unit.")
        yield from doubt(_jumps(frame, column, series), text)
    if name == "estimates":
        text = _(
            "There are more spawners than returning adults. If these adults are the spawners' "
            "offspring, call the first column “Brood year”."
        )
        yield from doubt(_more_spawners(frame), text)


def _jumps(frame: pd.DataFrame, column: str, series: list[str]) -> pd.Series:
    rows = frame.reset_index(drop=True)
    counted = rows[rows[column] > 0].sort_values("year", kind="stable")
    ratio = counted[column] / counted.groupby(series)[column].shift()
    return ((ratio >= _JUMP) | (ratio <= 1 / _JUMP)).reindex(rows.index, fill_value=False)


def _more_spawners(frame: pd.DataFrame) -> pd.Series:
    key = ["group", "river", "sex", "origin", "zone", "year"]
    adults = frame[frame["stage"] == "adults"].drop_duplicates(key)
    by_age = adults[adults["group"] != "all"].groupby(key[1:], as_index=False)["median"]
    totals = by_age.agg(lambda ages: ages.sum() if len(ages) == 2 else None).assign(group="all")
    returns = pd.concat([adults, totals]).drop_duplicates(key)[[*key, "median"]]
    returned = frame[key].merge(returns, "left")["median"].to_numpy(float)
    # Medians of separate estimates need not be quite in order.
    return (frame["stage"] == "spawners") & (frame["median"] > 1.02 * returned + 1)


_SPRING_DAYS, _FEW_A_DAY = 100, 30
_LEAST_RISES = 6  # in one year: fewer could be a run that is still building


def surrounding_doubts(sheet: Shaped, plan: Plan) -> Iterator[Problem]:
    fish = {
        at: name
        for part in plan.parts
        for name, at in part.positions.items()
        if name in SUMMED_COLUMNS
    }
    if not fish:
        return
    species = other_species(f"{sheet.title} {sheet.name}", " ".join(sheet.headers))
    if species and "species" not in sheet.roles:
        text = _(
            "The title or name of this sheet speaks of “{species}”, but its numbers are read as "
            "Atlantic salmon.",
            species=species,
        )
        yield sheet.problem(text)
    if _has_an_unread_unit(sheet, plan):
        text = _(
            "The title gives a unit that no header does, so the numbers are read as single fish: "
            "{title}. If that is wrong, add the unit to the headers.",
            title=quote(sheet.title),
        )
        yield sheet.problem(text)
    text = _(
        "These numbers never fall within a year, like a running total. If they are one, adding "
        "them up gives far too many fish: keep only each year's last row."
    )
    yield from (sheet.problem(text, position=at) for at in fish if _is_running_total(sheet, at))
    yield from _unknown_periods(sheet, fish) if sheet.is_dated else ()


def _unknown_periods(sheet: Shaped, fish: Collection[int]) -> Iterator[Problem]:
    """Among months or weeks, a row of another name may be their total."""
    for position in [at for at, use in sheet.spent.items() if use in ("period", "date")][:1]:
        is_unknown = sheet.cells["day"].isna().to_numpy()
        is_unknown = is_unknown & np.any([sheet.rough_numbers(at) > 0 for at in fish], axis=0)
        if is_unknown.any() and not is_unknown.all():
            text = _(
                "These name no day, week or month, and their fish are added to the year: {values}. "
                "If they are totals, remove them.",
                values=listed(
                    text_of(x) or "∅" for x in sheet.cells[position][is_unknown].unique()
                ),
            )
            yield sheet.problem(text, position=position)


def _has_an_unread_unit(sheet: Shaped, plan: Plan) -> bool:
    title = meaning_of(sheet.title)
    is_scaled = any(size > 1 for part in plan.parts for size in part.multiples.values())
    is_weighed = any(name.endswith("_kg") for part in plan.parts for name in part.positions)
    is_weight = title.form in ("kg", "weight") and not any(
        meaning_of(header).form for header in sheet.headers
    )
    return bool(title.multiple and not is_scaled) or (is_weight and not is_weighed)


def _is_running_total(sheet: Shaped, position: int) -> bool:
    if (
        not sheet.is_dated
        or (year := sheet.find("year")) is None
        or len(sheet.sample(position)) < _LEAST_RISES
    ):
        return False
    rows = pd.DataFrame(
        {
            "year": pd.factorize(sheet.cells[year])[0],
            "day": sheet.cells["day"].to_numpy(),
            "fish": sheet.rough_numbers(position),
        }
    ).dropna()
    steps = rows.sort_values("day", kind="stable").groupby("year")["fish"].diff()
    years, rises = rows.groupby("year"), (steps > 0).groupby(rows["year"])
    # A few fish a day that creep up over some weeks are the start of a run.
    is_starting = (
        (years["day"].max() - years["day"].min() < _SPRING_DAYS)
        & (years["fish"].max() < _FEW_A_DAY)
        & (rises.mean() < 0.5)
    )
    return not (steps < 0).any() and bool(((rises.sum() >= _LEAST_RISES) & ~is_starting).any())
