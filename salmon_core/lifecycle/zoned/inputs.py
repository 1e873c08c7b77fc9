"""From a river's tables to the arrays that the life-cycle model is fitted to."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import Floats, Integers
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.ledger import eggs_per_spawner, ledger, stage_series, today
from salmon_core.lifecycle.zoned import surveys
from salmon_core.lifecycle.zoned.beliefs import (
    FRY_FOR_A_PARR,
    USUAL_EGGS_PER_SPAWNER,
    barrier_beliefs,
)
from salmon_core.lifecycle.zoned.draws import Releases
from salmon_core.lifecycle.zoned.lags import lag_weights
from salmon_core.lifecycle.zoned.network import Network, build_network, network_links, zone_areas
from salmon_core.recruitment.transported import new_river
from salmon_core.rivers.schema.river import River

# The study's vague priors let passage spreads shrink towards zero, where chains move slowly.
SAMPLERS = {
    "mild": SamplerSettings(tune=400, draws=1600, thin=4, target_accept=0.97),
    "study": SamplerSettings(tune=400, draws=2800, thin=4),
}
FEWEST_MODELLED_YEARS, FEWEST_ADULT_YEARS = 5, 10
_FEWEST_BORROWED_YEARS = 2  # of returns whose parents are on record
HALF_A_FISH = 0.5  # stands for none, on the log scale
_TYPICAL_DENSITY = 0.1  # juveniles per m², to give a river without a known area a scale


@dataclass(frozen=True, eq=False)
class Inputs:
    """Arrays are (year,) or (year, zone), with NaN for the unknown. Surveys are lists of rows."""

    layout: Mapping[str, Any]  # the arguments of `build_network`
    counted_zones: Floats
    years: Integers
    lag_weights: Floats  # indexed by the years from juvenile to return
    area: Floats  # one more year than the others
    fry: Floats
    fry_share: Floats
    eggs: Floats
    egg_share: Floats
    smolts: Floats  # stocked; from as many years before the first as there are lag weights
    catch: Floats
    catch_below: Floats
    broodstock: Floats
    exact: Floats  # (year, entry then barriers)
    minimum: Floats
    entry_estimate: Floats  # (year, log mean and log sd)
    redds: Mapping[str, Floats]
    sites: Mapping[str, Floats]
    calibration: Mapping[str, Floats]
    juveniles: Mapping[str, Floats]
    constants: Mapping[str, Any]

    @cached_property
    def network(self) -> Network:
        return build_network(**self.layout)

    @property
    def lags(self) -> dict[int, float]:
        return {lag: float(weight) for lag, weight in enumerate(self.lag_weights) if weight}

    @property
    def first_modelled(self) -> int:
        """The first year whose returns all come from cohorts that the model holds."""
        return max(self.lags) + 1

    @property
    def has_juveniles(self) -> np.ndarray:
        """Wild ones: from the year after a zone opens, and never after a year with no adult."""
        return _is_open(self.area) & ~np.isin(self.years, self.constants.get("barren", ()))[:, None]

    @property
    def is_study(self) -> bool:
        """Whether it is for the study's own priors, which take no fecundity."""
        return "eggs_per_spawner" not in self.constants

    @property
    def is_borrowed(self) -> bool:
        """Whether other rivers stand in for counts of juveniles."""
        return "borrowed" in self.constants

    def known(self, column: str) -> Mapping[str, Any]:
        """By barrier, the belief that a figure gives. See `barrier_beliefs`."""
        return dict(self.constants.get("barriers", {}).get(column, {}))

    def stocked_smolts(self) -> dict[int, float]:
        first = int(self.years[0]) - len(self.lag_weights)
        return dict(enumerate(self.smolts.tolist(), start=first))

    def releases(self, year: int) -> Releases:
        row = year - int(self.years[0])
        smolts, broodstock = self.stocked_smolts()[year], float(self.broodstock[row])
        return Releases(self.fry[row], self.fry_share[row], self.eggs[row], smolts, broodstock)

    def observed_returns(self) -> Floats:
        return np.where(
            np.isnan(self.exact[:, 0]), np.exp(self.entry_estimate[:, 0]), self.exact[:, 0]
        )

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Inputs":
        def restore(name: str, value: Any) -> Any:
            if name in ("layout", "constants"):
                return value
            return (
                {k: np.array(v) for k, v in value.items()}
                if isinstance(value, dict)
                else np.array(value)
            )

        return cls(**{name: restore(name, value) for name, value in data.items()})


@lru_cache(maxsize=16)
def life_cycle_job(river: River, last_year: int | None = None) -> Job:
    names = ("survival_model", "life_cycle_priors", "homing")
    settings = {name: getattr(river.settings, name) for name in names}
    data = asdict(river_inputs(river, last_year))
    return Job(
        "life_cycle",
        data,
        settings,
        SAMPLERS[river.settings.life_cycle_priors],
        river.name,
        river.version,
    )


@lru_cache(maxsize=16)
def river_inputs(river: River, last_year: int | None = None) -> Inputs:
    """With the river's own juveniles, unless too few of them line up with its adults."""
    try:
        return _inputs(river, last_year, is_borrowed=False)
    except _TooFewYears:
        return _inputs(river, last_year, is_borrowed=True)


def _inputs(river: River, last_year: int | None, is_borrowed: bool) -> Inputs:
    layout = network_links(river)
    network = build_network(**layout)
    stage, estimates = surveys.juvenile_estimates(river, network)
    surveyed = estimates["year"] if len(estimates) else river.table("electrofishing")["year"]
    if is_borrowed:
        stage, estimates, surveyed = "parr", estimates.iloc[:0], surveyed.iloc[:0]
    elif surveyed.nunique() < FEWEST_MODELLED_YEARS:
        raise _missing(river)
    weights = lag_weights(river, stage)
    years = _while_alive(river, _years(river, surveyed, last_year), estimates, len(weights))
    area = _usable_area(river, network, np.append(years, years[-1] + 1), estimates)
    early, fertile = np.arange(years[0] - len(weights), years[-1] + 1), _is_open(area)
    fry, fry_share = surveys.releases(river, network, years, area[:-1] * fertile, _fry_worth(river))
    eggs, egg_share = surveys.releases(river, network, years, area[:-1] * fertile, {"eggs": 1})
    passed = surveys.passage_counts(river, network, years, area[:-1])
    exact, minimum, estimate = _with_adult_estimates(river, years, *passed)
    # Estimates are made from the sites, so using both would count the same fish twice.
    by_site = fertile & estimates.empty & (not is_borrowed)
    sites = surveys.sites(river, network, years, by_site, fry, eggs)
    barren = [] if len(sites["row"]) else _barren_years(years, exact, estimates)
    has_young = fertile & (~np.isin(years, barren)[:, None] | (fry + eggs > 0))
    constants: dict[str, Any] = {
        "juvenile_stage": stage,
        "smolt_survival": river.settings.stocked_smolt_survival,
    }
    constants |= {"barren": barren} if barren else {}
    constants |= {"borrowed": _borrowed(river, area[-1].sum())} if is_borrowed else {}
    inputs = Inputs(
        layout, surveys.counted_zones(river, network), years, weights, area, fry, fry_share, eggs,
        egg_share, surveys.stocked_smolts(river, early), *_removals(river, years), exact, minimum,
        estimate, surveys.redds(river, network, years, area[:-1]), sites,
        surveys.calibration(river, sites), surveys.in_years(estimates, years, has_young), constants,
    )  # fmt: skip
    _check(river, inputs)
    return replace(inputs, constants={**constants, **_beliefs(river, inputs)})


def _is_open(area: Floats) -> np.ndarray:
    return np.vstack([np.zeros_like(area[:1]), area[:-2] * area[1:-1]]) > 0


def _fry_worth(river: River) -> dict[str, float]:
    """Of each stocked stage that shares the room of the year's young."""
    parr = {} if river.settings.life_cycle_priors == "study" else {"parr": FRY_FOR_A_PARR}
    return {"fry": 1, "unfed_fry": 1, **parr}


def _barren_years(years: Integers, exact: Floats, estimates: pd.DataFrame) -> list[int]:
    """Those that follow a year with no adult, unless juveniles were found all the same."""
    found = estimates.loc[estimates["log_mean"] >= 0, "year"]
    return sorted({*(years[1:][exact[:-1, 0] == 0]).tolist()} - {*found})


def _while_alive(river: River, years: Integers, estimates: pd.DataFrame, lags: int) -> Integers:
    """Without the years after the last cohort was due, which tell nothing of survival."""
    adults, stocking = stage_series(river, "adults"), river.table("stocking")
    empty = set(adults.years[adults.medians() == 0].tolist())
    empty -= {*estimates.loc[estimates["log_mean"] >= 0, "year"]}
    empty -= {*stocking.loc[stocking["released"] > 0, "year"]}
    last_alive = max(set(years.tolist()) - empty, default=years[0])
    return years[years <= last_alive + lags + 1]


def _borrowed(river: River, area: float) -> dict[str, Any]:
    if river.settings.life_cycle_priors == "study":
        raise _missing(river)
    return {
        **new_river(river.settings.latitude),
        "wetted_area": river.settings.wetted_area_m2 or area,
    }


def _beliefs(river: River, inputs: Inputs) -> dict[str, Any]:
    """What the priors take from the river. The study's own take only a barrier's given figures."""
    study, network = river.settings.life_cycle_priors == "study", inputs.network
    with_juveniles = {*inputs.sites["zone"], *inputs.juveniles["zone"]}
    with_fish = with_juveniles | {*inputs.redds["zone"]}
    counted = (np.fmax(inputs.exact, inputs.minimum)[:, 1:] > 0).any(axis=0)

    def above(zones: set[int]) -> np.ndarray:
        return np.array([study or bool(zones & {*x.upstream}) for x in network.barriers], bool)

    observed = {"upstream_passage": counted | above(with_fish), "smolt_loss": above(with_juveniles)}
    barriers = barrier_beliefs(river.table("barriers"), network, inputs.area[-1], observed)
    found: dict[str, Any] = {"barriers": barriers} if any(barriers.values()) else {}
    book = ledger(river)
    unknown = [
        year not in book.evidence and not book.taken.get(year, (0,))[0]
        for year in inputs.years.tolist()
    ]
    recorded = today(river, last_year=river.last_year or 0).fishing  # no rule for a coming season
    if not study and any(unknown) and (killed := round(recorded.killed, 3)):
        found["share_killed"] = np.multiply(unknown, killed).tolist()  # in years with no figures
    if not study:
        placed = len(inputs.redds["row"]) + len(inputs.sites["row"]) + counted.sum()
        found["is_unplaced"] = not (placed or with_juveniles - {surveys.WHOLE_RIVER})
        found["marked"] = surveys.marked_adults(river, inputs.years[inputs.first_modelled :])
        found["eggs_per_spawner"] = float(
            f"{eggs_per_spawner(river) or USUAL_EGGS_PER_SPAWNER:.3g}"
        )
    return found


class _TooFewYears(MissingDataError):
    pass


def _missing(river: River) -> MissingDataError:
    text = _(
        "{river} has too little data for a life cycle. It needs ten years of adults, from a rod "
        "catch or a counter.",
        river=river.name,
    )
    return _TooFewYears(text, "estimates")


def _years(river: River, juveniles: pd.Series, last_year: int | None) -> Integers:
    counts = river.table("counts").query("stage == 'adults' and event in ['passed', 'catch_below']")
    adults = [*stage_series(river, "adults").years, *counts["year"]]
    if not adults:
        raise _missing(river)
    adults += list(river.table("redds")["year"])
    # Juveniles of a later year would have no parents on record.
    last = min(max([*adults, *juveniles]), max(adults) + 1, last_year or 9999)
    if last <= min(adults):
        raise _missing(river)
    return np.arange(min(adults), last + 1)


def _usable_area(
    river: River, network: Network, years: Integers, estimates: pd.DataFrame
) -> Floats:
    typical = np.exp(estimates["log_mean"].median()) / _TYPICAL_DENSITY if len(estimates) else 0
    area = zone_areas(river, network, years, float(f"{typical:.2g}"))
    if area[:, 0].any():
        first = int(np.argmax(area[:, 0] > 0))
        area[:first, 0] = area[first, 0]  # the entry zone was always open
    if not area[:, 0].all():
        text = (
            _("The life cycle needs the habitat area of each zone.")
            if network.barriers
            else _("Scenarios need the river's area. Give its wetted area, in m².")
        )
        raise MissingDataError(text, "habitat")
    for barrier in network.barriers:  # nothing above a closed zone can be reached
        area[:, barrier.above] *= area[:, barrier.below] > 0
    return area


def _removals(river: River, years: Integers) -> tuple[Floats, Floats, Floats]:
    """What each run loses before it spawns, the catch below the entry, and broodstock.

    The model's returns are the ledger's run, so a catch below the entry that the run already holds
    is one of its losses.
    """
    book = ledger(river)
    lost, broodstock, below = np.transpose(
        [book.taken.get(x, (0.0, 0.0, 0.0)) for x in years.tolist()]
    )
    run, spawners = (book.series(entry).during(years) for entry in ("run", "spawners"))
    rows = run.years - years[0]
    lost[rows] = np.maximum(run.medians() - spawners.medians() - broodstock[rows], 0).round()
    below[rows] *= np.array(
        [book.evidence[year] == "estimated_run" for year in run.years.tolist()], bool
    )
    return lost, below, broodstock


def _with_adult_estimates(
    river: River, years: Integers, exact: Floats, minimum: Floats
) -> tuple[Floats, Floats, Floats]:
    """The ledger's runs. One without an interval is an exact count.

    So is that of a counter whose efficiency is not stated. An error that is the same in every year,
    as that one is, is left out here and added to the projections.
    """
    book = ledger(river)
    run = stage_series(river, "adults")
    adults = surveys.log_moments(run).set_index("year").reindex(years)
    estimate = adults[["log_mean", "log_sd"]].to_numpy(copy=True)
    medians = dict(zip(book.years.tolist(), book.series("run").medians(), strict=True))
    is_mild = river.settings.life_cycle_priors != "study"
    has_redds = len(surveys.usable_redds(river)) > 0
    for row, year in enumerate(years.tolist()):
        doubts = {(x.name, x.source) for x in book.used.get(year, ()) if x.is_uncertain}
        if book.evidence.get(year) == "redds" and has_redds:  # the model reads the redds themselves
            estimate[row] = np.nan
        elif year in medians:
            is_plain = ("counter_efficiency", "default") in doubts
            exact[row, 0] = (
                round(float(medians[year])) if is_plain or not estimate[row, 1] else np.nan
            )
    if is_mild:
        estimate[:, 1] = surveys.own_log_sds(run).reindex(years)
    estimate[~np.isnan(exact[:, 0])] = np.nan
    return exact, minimum, estimate


def _check(river: River, inputs: Inputs) -> None:
    known = np.isfinite(inputs.observed_returns())
    modelled = known[inputs.first_modelled :].sum()
    surveyed = len({*inputs.sites["row"], *inputs.juveniles["row"]})
    if inputs.is_borrowed:
        if known.sum() < FEWEST_ADULT_YEARS or modelled < _FEWEST_BORROWED_YEARS:
            raise _missing(river)
    elif min(modelled, surveyed) < FEWEST_MODELLED_YEARS:
        raise _missing(river)
    is_study = river.settings.life_cycle_priors == "study"
    if is_study and inputs.smolts.any() and inputs.constants["smolt_survival"] is None:
        text = _("Stocked smolts need “stocked_smolt_survival” in the “settings” table.")
        raise MissingDataError(text, "settings")
    surveys.check_counts(
        inputs.network, inputs.years, inputs.exact, inputs.minimum, inputs.catch + inputs.broodstock
    )
