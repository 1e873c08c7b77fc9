"""Brun (2011), chapters VI to IX, refitted from the bundled tables."""

import numpy as np
import pytest

from salmon_core.decision.answer import ask, decide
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


@pytest.mark.parametrize(
    ("definition", "levers", "winner"),
    [
        ("in_force", {}, None),
        ("fixed", {}, None),
        ("fixed", {"average_survival": 1}, None),
        ("moving", {"average_survival": 1}, "Open fishway"),
    ],
)
def test_the_compromise_of_the_thesis_needs_its_own_assumptions(definition, levers, winner):
    basis = scenario_basis(load_river("Nivelle"), waiting())
    decision = decide(ask(basis, levers=levers, definition=definition)).study
    ranking, found = decision.ranking, decision.winner(decision.ranking)
    print(ranking.worst_regret[[0, -1]], ranking.tied.sum(), ranking.best_satisfaction)
    assert (found and found.name) == winner
