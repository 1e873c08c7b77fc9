"""Numbers that are possible but hard to believe, which often betray a misread column."""

from collections.abc import Iterator
from datetime import date

import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.upload import Sheet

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
