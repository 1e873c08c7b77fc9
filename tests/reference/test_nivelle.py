"""Brun (2011), chapters VI to IX, refitted from the bundled tables."""

import numpy as np
import pytest

from salmon_core.lifecycle.basis import obtain_model
from salmon_core.rivers.store.rivers import load_river
from tests.lifecycle.test_by_origin import assert_matches_the_thesis

pytestmark = pytest.mark.reference


def test_the_life_cycle_refits_to_the_published_medians():
    model, fit = obtain_model(load_river("Nivelle"), refit=True)
    print(
        fit.convergence,
        {n: np.median(fit.draws(n), axis=0) for n in fit.posterior if fit.draws(n)[0].size < 4},
    )
    assert_matches_the_thesis(model.history)
