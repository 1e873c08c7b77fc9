"""Saving a projection, and getting back its numbers or its model."""

import io

import numpy as np

from salmon_core.abundance.fitted import laid_over
from salmon_core.common.errors import FitError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import kept_fit
from salmon_core.language import _
from salmon_core.lifecycle.basis import Basis, usual_threshold
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.saved.records import Recipe, SavedScenario, add_scenario
from salmon_core.lifecycle.trajectories import Returns
from salmon_core.rivers.store.rivers import find_version, load_version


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
        fit.convergence.converged if fit else None,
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


def saved_basis(saved: SavedScenario) -> Basis:
    """The data and fits of the time, on which its levers can be moved again."""
    recipe = saved.recipe
    river = load_version(find_version(saved.river, recipe.data_version))
    surveys = tuple((survey, _kept(key)) for survey, key in recipe.survey_fits.items())
    return Basis(laid_over(river, surveys), _kept(recipe.fit) if recipe.fit else None, recipe.seed)


def saved_threshold(saved: SavedScenario) -> int:
    """“Too few adults”, as the Scenarios page would start it."""
    try:
        return usual_threshold(saved_basis(saved).model.project({}))
    except FitError:
        return usual_threshold(saved_returns(saved))


def _kept(key: str) -> Fit:
    if fit := kept_fit(key):
        return fit
    raise FitError(
        _("This scenario's fit is missing or damaged. Its saved numbers are safe, under “Saved”.")
    )
