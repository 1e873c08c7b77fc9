"""What was expected of a season, and the run that its count stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtr, stdtrit

from salmon_core.common.errors import MissingDataError
from salmon_core.common.summaries import Floats
from salmon_core.forecast.chain import Chain
from salmon_core.forecast.runs import coming_runs, river_chain
from salmon_core.ledger import Assumption, ledger, scores, stage_series, today, usual_season
from salmon_core.rivers.schema.river import River
from salmon_core.season.timing import Timing
from salmon_core.season.update import Prior, count_weight, season_total

_FEWEST_PAIRS, _MOST_PAIRS = 3, 10  # seasons with both a count and a run from other evidence


@dataclass(frozen=True, eq=False)
class Scale:
    """From a season's total on record to its run."""

    run_per_fish: Floats  # draws
    prior: Prior | None = None  # of the total on record
    trust: float = 1  # under 1, a surprising total is partly a surprise in the share recorded

    def run(self, total: Floats) -> Floats:
        if self.prior and self.trust < 1:
            usual = self.prior.density.centre
            total = np.expm1(usual + self.trust * (np.log1p(total) - usual))
        return total * self.run_per_fish


@dataclass(frozen=True, eq=False)
class Basis:
    river: River  # that the fishing and the limit are read from
    timing: Mapping[str, Timing]  # both by group: the two sea ages, or "all"
    scales: Mapping[str, Scale]
    expected: Mapping[str, Floats]  # the forecast run, by sea age; empty if there is none
    used: tuple[Assumption, ...] = ()
    pairs: int = 0  # the seasons that calibrated the scale, if the ledger did not give it

    def totals(self, counts: Mapping[str, float], watched: Floats) -> dict[str, Floats]:
        return {
            group: updated(counts[group], watched, self.timing[group], scale.prior)
            for group, scale in self.scales.items()
        }

    def runs(self, totals: Mapping[str, Floats]) -> dict[str, Floats]:
        """A count without sea ages is shared among them as the forecast was."""
        runs = {group: self.scales[group].run(total) for group, total in totals.items()}
        if "all" in runs and len(self.expected) > 1:
            return {age: runs["all"] * share for age, share in self._shares.items()}
        return runs

    @cached_property
    def _shares(self) -> dict[str, Floats]:
        whole = sum(fish + 1e-9 for fish in self.expected.values())
        return {age: (fish + 1e-9) / whole for age, fish in self.expected.items()}


def updated(count: float, watched: Floats, timing: Timing, prior: Prior | None) -> Floats:
    odds = timing.odds(watched, count)
    if prior is None:
        return season_total(count, None, odds, ndtr(scores("season total")))
    weight = count_weight(float(timing.usual @ watched))
    return season_total(count, prior.density, odds, prior.levels, weight)


@lru_cache(maxsize=16)
def expected_run(river: River, year: int) -> dict[str, Floats]:
    """Before the error of any assumed rate, which the count shares with past runs."""
    try:
        run = coming_runs(river)
    except MissingDataError:
        return {}
    ahead = np.flatnonzero(run.years == year)
    return {age: fish[ahead[0]] for age, fish in run.by_age.items()} if len(ahead) else {}


def chain_of(river: River) -> Chain | None:
    try:
        return river_chain(river)
    except MissingDataError:
        return None


def season_basis(
    river: River, year: int, kind: str, timing: Mapping[str, Timing], guess: float
) -> Basis | None:
    """`kind` is the ledger's name for the series, or empty if it cannot read it alone.

    `guess` is the size of a season, for a river that has had none. Sea ages are used where the
    timing, the forecast and the ledger all have them.
    """
    expected = expected_run(river, year)
    evidence = [*ledger(river).evidence.values()]
    groups = [*expected] if expected and expected.keys() <= timing.keys() else ["all"]
    ratios = {x: run_ratios(river, x, timing[x])[-_MOST_PAIRS:] for x in (*groups, "all")}

    def run_of(group: str) -> Floats | None:
        return expected.get(group, np.sum([*expected.values()], axis=0)) if expected else None

    if evidence[-1:] != [kind] and len(ratios["all"]) >= _FEWEST_PAIRS:
        groups = groups if min(map(len, ratios.values())) >= _FEWEST_PAIRS else ["all"]
        scales = {x: _learned(ratios[x], run_of(x), today(river).run_error) for x in groups}
        return Basis(river, timing, scales, expected, pairs=len(ratios["all"]))
    usual = usual_season(river, year, kind, 0 if kind in evidence else guess) if kind else None
    if not (usual and usual.run_per_fish):
        return None
    groups = groups if set(groups) <= usual.run_per_fish.keys() else ["all"]
    scales = {}
    for group in groups:
        each, run = usual.run_per_fish[group], run_of(group)
        each = each / _change_of_rate(river, year, group) if kind == "catch" else each
        # Runs that rest on other evidence have an error of their own.
        error = 1 if evidence[-1:] == [kind] else today(river).run_error
        scales[group] = Scale(each, None if run is None else Prior(run * error / np.median(each)))
    return Basis(river if evidence else usual.river, timing, scales, expected, tuple(usual.used))


def run_ratios(river: River, group: str, timing: Timing) -> Floats:
    """The log of each past run over its total on record."""
    runs = stage_series(river, "adults", group).during(timing.years)
    totals = timing.fish[np.isin(timing.years, runs.years)].sum(axis=1).clip(0)
    return np.log((runs.medians() + 0.5) / (totals + 0.5)) if len(runs) else np.zeros(0)


def _learned(ratios: Floats, run: Floats | None, run_error: Floats) -> Scale:
    """The count is an index of the run, so the run is regressed on it."""
    spread = ratios.std(ddof=1) * np.sqrt(1 + 1 / len(ratios))
    noise, other = (
        spread * stdtrit(len(ratios) - 1, ndtr(scores(x).astype(float)))
        for x in ("season share", "season index")
    )
    if run is None:
        return Scale(np.exp(ratios.mean() + noise) * run_error)
    prior = Prior(run * np.exp(other - ratios.mean()))
    trust = min((Prior(run).density.scale / prior.density.scale) ** 2, 1)
    return Scale(np.exp(ratios.mean() + np.sqrt(trust) * noise) * run_error, prior, trust)


def _change_of_rate(river: River, year: int, group: str) -> float:
    """Where the user has corrected today's catch rate, a catch stands for another run."""
    now, before = (
        x.by_age[group].catch_rate if group in x.by_age else x.caught
        for x in (today(river).fishing, today(river, last_year=year).fishing)
    )
    return now / before if now and before else 1.0
