"""A stock complex made of the stored rivers, summed by their `region` setting."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.common.errors import MissingDataError
from salmon_core.common.series import DRAWS, Series, shuffled_scores
from salmon_core.common.summaries import Floats
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.ledger import SEA_AGES, eggs_per_spawner, stage_series, today
from salmon_core.ocean.regions import AGES, OLDEST_SMOLT, defaults_at
from salmon_core.ocean.stock import OUR_RIVERS, Stock, Summed, fewest_years, stock_of
from salmon_core.ocean.tables import OCEAN_TABLES
from salmon_core.recruitment.in_force import Equivalents, LimitInForce, limit_in_force
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River

LEAST_COUNTED = 0.5  # of a region's usual run; a year with less is a gap
_STRAYING = 0.6  # log sd of a river's run around its usual share of the region's
_MOST_CAUGHT = 0.99
_THINNING = 4  # of the rivers' draws, which would otherwise fill the memory
_EGGS = ["eggs_per_1SW", "eggs_per_2SW"]


_latest: dict[tuple[River, ...], Stock] = {}


def summed_stock(rivers: Iterable[River], get_fit: GetFit) -> Stock:
    placed = tuple(x for x in rivers if x.settings.region and x.settings.can_be_pooled)
    if (stock := _latest.get(placed)) is None:  # hundreds of rivers take seconds
        stock = _summed([_Member(river, limit_in_force(river, get_fit)) for river in placed])
        _latest.clear()
        _latest[placed] = stock
    return stock


def _summed(members: Sequence["_Member"]) -> Stock:
    regions: dict[str, list[_Member]] = {}
    for member in sorted((x for x in members if x.has_sea_ages), key=lambda x: fold(x.region)):
        regions.setdefault(fold(member.region), []).append(member)
    returns, constants, factors, used, short = [], [], [], [], []
    for group in regions.values():
        rows, described = pd.concat(_returns(group, age) for age in SEA_AGES), _constants(group)
        oldest = max((age for age, x in enumerate(AGES, 1) if described.get(x)), default=0)
        if min((rows["group"] == age).sum() for age in SEA_AGES) < fewest_years(oldest):
            short.append(group[0].region)
            continue
        returns.append(rows.assign(region=group[0].region))
        constants.append({"region": group[0].region, **described})
        factors.append(np.sum([x.limit_draws for x in group], axis=0) / described["egg_limit"])
        used += group
    if not used:
        raise MissingDataError(
            _(
                "A stock complex can be summed from your rivers. Give each a region on its own "
                "page; a region needs {count} years or more of adults by sea age.",
                count=fewest_years(),
            ),
            "settings",
        )
    frames = {"returns": pd.concat(returns, ignore_index=True), "regions": pd.DataFrame(constants)}
    tables = {name: table.conform(frames.get(name)) for name, table in OCEAN_TABLES.items()}
    summed = Summed(
        rivers=[x.river.name for x in used],
        without_sea_ages=[x.river.name for x in members if not x.has_sea_ages],
        without_limit=[x.river.name for x in used if np.isnan(x.egg_limit)],
        with_provisional_limit=[x.river.name for x in used if x.limit and x.limit.is_provisional],
        with_default_eggs=[x.river.name for x in used if x.has_default_eggs],
        short_regions=short,
    )
    stock = stock_of(OUR_RIVERS, tables, inherit=False)
    return replace(stock, summed=summed, limit_factors=np.column_stack(factors))


class _Member:
    """One river's returns, spawners, eggs and limit, for its region's sum."""

    def __init__(self, river: River, limit: LimitInForce | None) -> None:
        self.river, self.limit, self.region = river, limit, river.settings.region
        runs = {age: stage_series(river, "adults", age) for age in SEA_AGES}
        self.has_sea_ages = all(len(series) for series in runs.values())
        self.returns = {age: _medians(series) for age, series in runs.items()}
        self.draws = {age: series.draws[:, ::_THINNING].copy() for age, series in runs.items()}
        self.spawners = {age: _medians(stage_series(river, "spawners", age)) for age in SEA_AGES}
        self.usual_spawners = np.nan_to_num([x.mean() for x in self.spawners.values()])
        self.eggs_per_fish, self.knows_eggs = self._eggs_per_fish()
        self.usual_eggs = float(self.usual_spawners @ self.eggs_per_fish)
        found = limit.equivalents if limit else Equivalents()
        per_spawner = self.usual_eggs / max(self.usual_spawners.sum(), 1)
        self.egg_limit = found.eggs or (found.spawners or np.nan) * per_spawner
        self.limit_draws = self.egg_limit * np.resize(limit.factors if limit else 1.0, DRAWS)
        self.has_default_eggs = found.rests_on_defaults or not self.knows_eggs

    def _eggs_per_fish(self) -> tuple[Floats, bool]:
        """By sea age, as the river's own status has them; else the defaults of its latitude."""
        limit = self.limit.equivalents if self.limit else Equivalents()
        unit = "female_kg" if self.limit and self.limit.unit == "female_kg" else "eggs"
        usual = (
            limit.eggs / limit.spawners
            if limit.eggs and limit.spawners
            else eggs_per_spawner(self.river)
        )
        ages = today(self.river, unit).fishing.by_age if usual else {}
        if usual and ages.keys() == set(SEA_AGES):
            return usual * np.array([ages[age].worth for age in SEA_AGES]), True
        defaults = defaults_at(self.river.settings.latitude)
        each = np.array([defaults[name] for name in _EGGS])
        if usual and (implied := self.usual_spawners @ each):
            return each * usual * self.usual_spawners.sum() / implied, True
        return each, False


def _returns(members: Sequence[_Member], age: str) -> pd.DataFrame:
    """A river that lacks a year is given its usual share of the region's run, so that a change in
    the rivers counted does not look like a change in the fish."""
    runs = pd.DataFrame({x.river.name: x.returns[age] for x in members}).sort_index()
    spawners = pd.DataFrame({x.river.name: x.spawners[age] for x in members}).reindex_like(runs)
    shares, totals = usual_shares(runs), np.zeros((len(runs), DRAWS // _THINNING))
    for member in members:
        totals[runs.index.get_indexer(member.returns[age].index)] += member.draws[age]
    counted = runs.notna().astype(float) @ shares
    missing_sd = _STRAYING * np.sqrt(runs.isna().astype(float) @ shares**2)
    keep = (counted >= LEAST_COUNTED).to_numpy()
    scores = shuffled_scores(f"uncounted {age}")[::_THINNING]
    errors = np.exp(missing_sd.to_numpy()[keep, None] * scores)
    totals = totals[keep] / counted.to_numpy()[keep, None] * errors
    lower, median, upper = np.quantile(totals, [0.05, 0.5, 0.95], axis=1)
    caught = ((runs - spawners).clip(lower=0).sum(axis=1) / runs.sum(axis=1))[keep]
    rows = pd.DataFrame(
        {
            "year": runs.index[keep],
            "group": age,
            "returns": median,
            "returns_lower": lower,
            "returns_upper": upper,
            "home_catch": median * caught.clip(upper=_MOST_CAUGHT).to_numpy(),
        }
    )
    return rows[rows["returns"] > 0]


def usual_shares(runs: pd.DataFrame) -> pd.Series:
    """Of a table of years by rivers with gaps, fitted as run = river's share × year's total."""
    values, known = runs.fillna(0).to_numpy(), runs.notna().to_numpy()
    shares = np.full(runs.shape[1], 1 / runs.shape[1])
    for _round in range(200):
        totals = values.sum(axis=1) / np.maximum(known @ shares, 1e-12)
        shares = values.sum(axis=0) / np.maximum(totals @ known, 1e-12)
        shares /= max(shares.sum(), 1e-12)
    return pd.Series(shares, runs.columns)


def _constants(members: Sequence[_Member]) -> Mapping[str, float]:
    """What the rivers know of their region. The rest is left to the defaults."""
    found = {"egg_limit": sum(member.egg_limit for member in members)}
    if latitudes := [x.river.settings.latitude for x in members if x.river.settings.latitude]:
        found["latitude"] = float(np.mean(latitudes))
    if any(member.knows_eggs for member in members):
        weights = np.array([member.usual_spawners for member in members]) + 1e-9
        each = np.average([member.eggs_per_fish for member in members], axis=0, weights=weights)
        found |= dict(zip(_EGGS, each, strict=True))
    if aged := [(age, x.usual_eggs + 1e-9) for x in members if (age := _mean_smolt_age(x.river))]:
        # A mean age of 2.3 is 70% two-year-olds and 30% three-year-olds.
        means, weights = np.array(aged).T
        distances = abs(means.clip(1, OLDEST_SMOLT)[:, None] - np.arange(1, OLDEST_SMOLT + 1))
        shares = np.average((1 - distances).clip(0), axis=0, weights=weights)
        found |= dict(zip(AGES, shares, strict=True))
    return found


def _mean_smolt_age(river: River) -> float | None:
    given = "smolt_age_1_share" in set(river.table("settings")["setting"])
    return river.settings.mean_smolt_age or (
        2 - river.settings.smolt_age_1_share if given else None
    )


def _medians(series: Series) -> pd.Series:
    return pd.Series(series.medians(), series.years)
