"""Saving a projection, getting back its numbers or its model, and comparing several."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.abundance.fitted import laid_over
from salmon_core.common.checks import check_range
from salmon_core.common.errors import FitError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import kept_fit
from salmon_core.language import _
from salmon_core.lifecycle.answer import too_few
from salmon_core.lifecycle.basis import Basis, life_cycle_of_fit, whole_fish
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved.records import Recipe, SavedScenario, add_scenario
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.rivers.store.rivers import find_version, load_version

MOST_COMPARED = 6


@dataclass(frozen=True, eq=False)
class Comparison:
    futures: Mapping[str, Returns]
    below: float  # too few returning adults
    limit: LimitInForce | None

    @property
    def against_the_limit(self) -> bool:
        return self.below == whole_fish(self.limit)

    @property
    def yearly(self) -> pd.DataFrame:
        tables = {name: x.yearly(self.below).set_index("year") for name, x in self.futures.items()}
        return pd.concat(tables, names=["name"]).reset_index()


def save_scenario(
    basis: Basis, scenario: Scenario, name: str, note: str = "", years: int = 20
) -> SavedScenario:
    future, fit = basis.model.project(scenario, years), basis.fit
    recipe = Recipe(
        dict(scenario),
        basis.river.version,
        fit.key if fit else None,
        dict(basis.river.survey_fits),
        basis.seed,
        int(future.years[0]),
        basis.converged,
    )
    packed = io.BytesIO()
    np.savez_compressed(packed, returns=np.sort(future.returns, axis=1))  # sorted, it packs well
    return add_scenario(basis.river.name, name, note, recipe, packed.getvalue())


def saved_returns(saved: SavedScenario) -> Returns:
    """The numbers as they were saved, whatever has become of the data and the model."""
    returns = np.load(io.BytesIO(saved.returns))["returns"]
    return Returns(saved.recipe.first_year + np.arange(len(returns)), returns)


def matches(saved: SavedScenario, again: Returns) -> bool:
    """To within what rounding on another processor could change."""
    both = [future.summary["median"].to_numpy() for future in (saved_returns(saved), again)]
    years = min(map(len, both))
    return bool(np.allclose(both[0][:years], both[1][:years], rtol=0.005, atol=1))


def saved_basis(saved: SavedScenario, limit: LimitInForce | None = None) -> Basis:
    """The data and fits of the time, to move its levers again. The limit is today's."""
    recipe = saved.recipe
    river = load_version(find_version(saved.river, recipe.data_version))
    surveys = tuple((survey, _kept(key)) for survey, key in recipe.survey_fits.items())
    river, fit = laid_over(river, surveys), _kept(recipe.fit) if recipe.fit else None
    return Basis(river, life_cycle_of_fit(river, fit), fit, limit, seed=recipe.seed)


def compare_saved(
    saved: Sequence[SavedScenario], limit: LimitInForce | None, below: float | None = None
) -> Comparison:
    check_range("below", below or 0, 0, 1e9)
    futures = {scenario.name: saved_returns(scenario) for scenario in saved}
    if below is None:
        below = whole_fish(limit) or _usual_threshold(saved)
    return Comparison(futures, below, limit)


def compare_presets(basis: Basis, below: float | None = None) -> Comparison:
    """For a river that has nothing saved."""
    chosen = {_("Today's management"): {}, **basis.model.presets()}
    futures = {name: basis.model.project(scenario) for name, scenario in chosen.items()}
    return Comparison(futures, too_few(basis) if below is None else below, basis.limit)


def _usual_threshold(saved: Sequence[SavedScenario]) -> int:
    """As the Scenarios page would start it, on a river with no limit."""
    if not saved:
        return 0
    try:
        return too_few(saved_basis(saved[-1]))
    except FitError:
        return saved_returns(saved[-1]).round_number_under_median()


def _kept(key: str) -> Fit:
    if fit := kept_fit(key):
        return fit
    raise FitError(
        _("This scenario's fit is missing or damaged. Its saved numbers are safe, under “Saved”.")
    )
