"""Brun (2011), chapters VI to IX, refitted from the bundled tables."""

import numpy as np
import pytest

from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.store.rivers import load_river
from tests.lifecycle.test_by_origin import assert_matches_the_thesis

pytestmark = pytest.mark.reference


def test_the_life_cycle_refits_to_the_published_medians():
    basis = scenario_basis(load_river("Nivelle"), waiting(refit=True))
    model, fit = basis.model, basis.fit
    print(
        fit.convergence,
        {n: np.median(fit.draws(n), axis=0) for n in fit.posterior if fit.draws(n)[0].size < 4},
    )
    assert_matches_the_thesis(model.history)
