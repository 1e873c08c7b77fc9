"""Saving a projection, getting back its numbers or its model, and comparing several."""

import io
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice, permutations
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.abundance.fitted import with_survey_fits
from salmon_core.common.checks import check_range
from salmon_core.common.errors import FitError, SalarError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import kept_fit
from salmon_core.language import _
from salmon_core.ledger import Fishing
from salmon_core.lifecycle.answer import (
    Cost,
    Projection,
    StockingCheck,
    check_stocking,
    future,
    horizon,
    project,
    too_few,
)
from salmon_core.lifecycle.basis import Basis, life_cycle_of_fit
from salmon_core.lifecycle.levers import Option, Scenario
from salmon_core.lifecycle.levers import prices as price_list
from salmon_core.lifecycle.saved.records import Recipe, SavedScenario, add_scenario
from salmon_core.lifecycle.shared_levers import years_waited
from salmon_core.lifecycle.trajectories import Returns, Threshold
from salmon_core.lifecycle.weighing.differences import Difference, difference
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.rivers.store.rivers import find_version, load_version

MOST_COMPARED = 6


@dataclass(frozen=True, eq=False)
class Comparison:
    futures: Mapping[str, Returns]
    threshold: Threshold
    limit: LimitInForce | None
    # Saved numbers are sorted, so only scenarios that run again to the same numbers can be paired.
    projections: Mapping[str, Projection]

    @property
    def yearly(self) -> pd.DataFrame:
        tables = {name: self.threshold.yearly(x) for name, x in self.futures.items()}
        return pd.concat(tables, names=["name"]).reset_index("name").reset_index(drop=True)

    @property
    def reference(self) -> str | None:
        """The scenario that the others are measured from."""
        return next(iter(self.projections), None)

    @cached_property
    def difference(self) -> Callable[[str, str | None], Difference | None]:
        """Of one scenario from another. The table, the notes and the JSON each ask for it."""
        return cache(self._difference)

    def _difference(self, name: str, other: str | None) -> Difference | None:
        if other is None or name == other or not {name, other} <= self.projections.keys():
            return None
        one, two = self.projections[name].chosen, self.projections[other].chosen
        return (
            difference(one, two, self.threshold) if np.array_equal(one.years, two.years) else None
        )

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """Both ways round. Among more than a chart holds, each meets only the reference."""
        names = list(self.projections)
        if len(names) <= MOST_COMPARED:
            return list(permutations(names, 2))
        return [pair for name in names[1:] for pair in ((name, names[0]), (names[0], name))]

    def cost(self, name: str) -> Cost | None:
        return self.projections[name].cost if name in self.projections else None

    @property
    def stocking_check(self) -> tuple[str, str, StockingCheck] | None:
        """Of the scenario with most adults, against the best of those that stock less."""
        ranked = sorted(self.projections.items(), key=lambda item: -item[1].chosen.settled_median)
        for name, other in ranked[1:]:
            leader, best = ranked[0]
            if other.basis.model is best.basis.model and (
                found := check_stocking(best.basis.model, best.scenario, other.scenario)
            ):
                return leader, name, found
        return None


def save_scenario(
    basis: Basis, scenario: Scenario, name: str, note: str = "", years: int = 20
) -> SavedScenario:
    chosen, fit = future(basis.model, scenario, horizon(basis.model, scenario, years)), basis.fit
    recipe = Recipe(
        dict(scenario),
        basis.river.version,
        fit.key if fit else None,
        dict(basis.river.survey_fits),
        basis.seed,
        int(chosen.years[0]),
        basis.converged,
    )
    packed = io.BytesIO()
    fishing = chosen.fishing or Fishing()
    rods = [fishing.caught, fishing.released, chosen.escapement, fishing.release_deaths]
    # Sorted, the returns pack smaller.
    runs: dict[str, Any] = {"returns": chosen.returns, "judged": chosen.judged}
    runs = {name: np.sort(x, axis=1) for name, x in runs.items() if x is not None}
    np.savez_compressed(packed, **runs, rods=rods)
    return add_scenario(basis.river.name, name, note, recipe, packed.getvalue())


def saved_returns(saved: SavedScenario) -> Returns:
    """The numbers as they were saved, whatever has become of the data and the model."""
    packed = np.load(io.BytesIO(saved.returns))
    returns = packed["returns"]
    years = saved.recipe.first_year + np.arange(len(returns))
    if "rods" not in packed:  # saved before fishing was a lever
        return Returns(years, returns)
    catch_rate, release, escapement, *deaths = packed["rods"].tolist()
    waiting = years_waited(saved.recipe.levers, saved.recipe.first_year - 1)
    fishing = Fishing.of(catch_rate, release, *deaths)
    return Returns(
        years,
        returns,
        fishing=fishing,
        escapement=escapement,
        waiting=waiting,
        judged=packed.get("judged"),
    )


def matches(saved: SavedScenario, again: Returns) -> bool:
    """To within what rounding on another processor could change."""
    both = [x.summary["median"].to_numpy() for x in (saved_returns(saved), again)]
    years = min(map(len, both))
    return bool(np.allclose(both[0][:years], both[1][:years], rtol=0.005, atol=1))


def saved_basis(saved: SavedScenario, limit: LimitInForce | None = None) -> Basis:
    """The data and fits of the time, to move its levers again. The limit is today's."""
    recipe = saved.recipe
    river = load_version(find_version(saved.river, recipe.data_version))
    surveys = tuple((survey, _kept(key)) for survey, key in recipe.survey_fits.items())
    river, fit = with_survey_fits(river, surveys), _kept(recipe.fit) if recipe.fit else None
    return Basis(river, life_cycle_of_fit(river, fit), fit, limit, seed=recipe.seed)


def compare_saved(
    saved: Sequence[SavedScenario],
    limit: LimitInForce | None,
    below: float | None = None,
    prices: Scenario | None = None,
) -> Comparison:
    """All are costed alike: at the `prices` given, else at the latest that any was saved with."""
    threshold = saved_threshold(saved, limit, below)
    futures = {scenario.name: saved_returns(scenario) for scenario in saved}
    by_age = sorted(saved, key=lambda scenario: scenario.created)
    listed = {key: x for scenario in by_age for key, x in scenario.recipe.levers.items()}
    listed |= prices or {}
    projections = {}
    for scenario in saved:
        with suppress(SalarError):  # its fit is gone, and its saved numbers stand alone
            basis, then = saved_basis(scenario, limit), futures[scenario.name]
            years = len(then.years) - then.waiting
            given = {**scenario.recipe.levers, **price_list(basis.model.levers(), listed)}
            if matches(scenario, (again := project(basis, given, years)).chosen):
                projections[scenario.name] = again
    return Comparison(futures, threshold, limit, projections)


def compare_presets(basis: Basis, below: float | None, also: Option) -> Comparison:
    """For a river that has nothing saved, with the option that a decision chose."""
    others = {name: x for name, x in basis.model.presets().items() if x != also.scenario}
    listed = {_("Today's management"): {}, also.name: also.scenario, **others}
    chosen = dict(islice(listed.items(), MOST_COMPARED))
    projections = {name: project(basis, scenario) for name, scenario in chosen.items()}
    futures = {name: projection.chosen for name, projection in projections.items()}
    return Comparison(futures, too_few(basis, below), basis.limit, projections)


def saved_threshold(
    saved: Sequence[SavedScenario], limit: LimitInForce | None, below: float | None = None
) -> Threshold:
    """As the Scenarios page has it."""
    check_range("below", below or 0, 0, 1e9)
    if below is not None:
        return Threshold(below)
    if found := Threshold.of(limit):
        return found
    if not saved:
        return Threshold(0)
    try:
        return too_few(saved_basis(saved[-1]))
    except FitError:
        return Threshold(saved_returns(saved[-1]).round_number_under_median())


def _kept(key: str) -> Fit:
    if fit := kept_fit(key):
        return fit
    raise FitError(
        _("This scenario's fit is missing or damaged. Its saved numbers are safe, under “Saved”.")
    )
