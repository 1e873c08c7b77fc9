"""A brood table: each spawning year's recruits, from the ages of the adults that returned."""

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.language import _
from salmon_core.rivers.reading.plan.parts import AGES
from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.schema.catalogue import ESTIMATES

Frames = dict[str, pd.DataFrame]
_YOUNGEST_ADULT = 3


def total_age(age: str) -> int:
    """Years from spawning to return. A 2.1 also spent a winter in the gravel, so it is 4."""
    river, point, sea = age.partition(".")
    return int(river) + int(sea) + 1 if point else int(river)


def brood_tables(frames: Frames, by_brood_year: bool) -> tuple[Frames, list[str]]:
    """The river's tables with its pairs of stock and recruits, and notes on how they were made."""
    rows, estimates = frames[AGES.name], ESTIMATES.conform(frames.get(ESTIMATES.name))
    if max(map(total_age, rows["age"])) < _YOUNGEST_ADULT:
        return frames, [_("These ages are too young for returning adults, and are left out.")]
    run, spawners = _yearly(estimates, "adults"), _yearly(estimates, "spawners")
    returns, notes = _returns_by_age(rows, run["median"], by_brood_year)
    first_rows = pd.Series(rows.index, rows["year"].astype(int)).groupby(level=0).first()
    if not by_brood_year and run.empty:
        totals = returns.sum(axis=1, skipna=False).dropna()
        adults = pd.DataFrame(
            {"year": totals.index, "stage": "adults", "median": totals.to_numpy()},
            first_rows[totals.index],
        )
        frames = frames | {ESTIMATES.name: pd.concat([ESTIMATES.conform(adults), estimates])}
    recruits = _by_brood(returns, by_brood_year)
    # The errors of different years' runs are taken as independent.
    errors = _by_brood(
        returns.mul(np.sqrt(np.expm1(run["log_sd"] ** 2)), axis=0) ** 2, by_brood_year
    )
    pairs = pd.DataFrame(
        {
            "stock": spawners["median"],
            "recruits": recruits,
            "stock_log_sd": spawners["log_sd"],
            "recruits_log_sd": np.sqrt(np.log1p(errors / recruits.where(recruits > 0) ** 2)),
        }
    ).dropna(subset=["stock", "recruits"])
    if spawners.empty:
        return frames, [*notes, _("With a column of spawners, these ages would give recruits.")]
    if len(incomplete := spawners.index.difference(pairs.index)):
        text = _(
            "No recruits for {years}: not every age of their offspring is known.",
            years=listed(incomplete),
        )
        notes.append(text)
    pairs = pairs.assign(year=pairs.index, stock_unit="spawners", recruits_unit="adults")
    pairs.index = pd.Index(spawners["row"][pairs.index].to_numpy())
    return frames | {"stock_recruitment": pairs}, notes


def _yearly(estimates: pd.DataFrame, stage: str) -> pd.DataFrame:
    """By year: the whole river's number, its spread on the log scale, and its row in the file."""
    whole = (estimates[["group", "sex", "origin"]] == "all").all(axis=1) & (estimates["zone"] == "")
    rows = estimates[whole & (estimates["stage"] == stage)].dropna(subset="median")
    width = 2 * ndtri(0.5 + rows["level"].fillna(0.95) / 2)
    spread = np.log(rows["upper"] / rows["lower"].where(rows["lower"] > 0)) / width
    return rows.assign(log_sd=spread, row=rows.index).set_index("year")


def _returns_by_age(
    rows: pd.DataFrame, run: pd.Series, by_brood_year: bool
) -> tuple[pd.DataFrame, list[str]]:
    """Fish, with a row for each year and a column for each age."""
    rows = rows.assign(value=rows["fish"].fillna(rows["share"]), year=rows["year"].astype(int))
    given = rows.set_index(["year", "age"])["value"]
    # An age with no row in a long table had no fish; an empty cell is unknown.
    table = given.unstack() if by_brood_year else given.unstack(fill_value=0.0)
    sums = table.sum(axis=1, skipna=False)
    aged = sums[sums > 0]
    whole = next(
        (w for w in (100, 1, 0.01) if len(aged) and np.isclose(aged.median(), w, rtol=0.02)), None
    )
    is_share = rows["share"].notna().any() or (
        whole and len(aged) > 1 and np.allclose(aged, whole, rtol=0.03)
    )
    gap = (aged / run - 1).abs().median()
    if not is_share and not gap > 0.05:
        return table.mask((sums == 0) & (run.reindex(sums.index) > 0), axis=0), []
    if run.empty:
        return table * np.nan, [
            _("These ages are shares, and no column gives the run that they divide.")
        ]
    is_whole = np.isclose(sums, whole or 1, rtol=0.1) if is_share else sums > 0
    shares = table.div(sums.where(is_whole), axis=0)
    return shares.mul(run, axis=0), [_("The ages are taken as shares of each year's run.")]


def _by_brood(returns: pd.DataFrame, by_brood_year: bool) -> pd.Series:
    """Summed over ages by spawning year. A year is missing unless all its ages are known."""
    shifted = {
        age: fish.set_axis(fish.index - (0 if by_brood_year else total_age(age)))
        for age, fish in returns.items()
        if not (fish.fillna(0) == 0).all() or fish.isna().all()
    }
    return pd.DataFrame(shifted).sum(axis=1, skipna=False)
