from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from salmon_core.decision import programmes
from salmon_core.decision.answer import Question, decide
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View, cell_chances
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.store.rivers import load_river


def every_utility(lowest, highest, step):
    """With bounds and cap in halves, the corners of the class are in halves too."""
    found = np.array(list(product([0, 0.5, 1], repeat=lowest.size))).reshape(-1, *lowest.shape)
    rises = np.concatenate(
        [np.diff(found, axis=axis).reshape(len(found), -1) for axis in (1, 2)], axis=1
    )
    return found[
        ((lowest <= found) & (found <= highest)).all(axis=(1, 2))
        & ((rises >= 0) & (rises <= step)).all(axis=1)
    ]


@settings(max_examples=15)
@given(st.integers(0, 1000), st.sampled_from([0.5, 1]))
def test_the_programmes_agree_with_enumeration(seed, step):
    chances = np.random.default_rng(seed).dirichlet(np.ones(9), 4).reshape(4, 3, 3)
    lowest, highest = np.outer([0, 0, 1], [0, 0, 0.5]), np.outer([0, 1, 1], [1.0, 1, 1])
    utilities = programmes.UtilityClass(lowest, highest, step)
    expected = np.einsum("aij,uij->au", chances, every_utility(lowest, highest, step))
    np.testing.assert_allclose(
        programmes.regrets(chances, utilities),
        (expected[None] - expected[:, None]).max(axis=2),
        atol=1e-7,
    )
    np.testing.assert_allclose(
        programmes.highest_satisfaction(chances, utilities), expected.max(axis=1), atol=1e-7
    )
    # Against one rival the margin is linear; against several, a mix of corners may do better.
    np.testing.assert_allclose(
        programmes.winning_margins(chances[:2], utilities)[0],
        (expected[0] - expected[1]).max(),
        atol=1e-7,
    )
    assert (programmes.winning_margins(chances, utilities)[expected.argmax(axis=0)] >= -1e-7).all()


def test_one_utility_gives_the_ordinary_best_action():
    chances, utility = (
        np.random.default_rng(0).dirichlet(np.ones(400), 5).reshape(5, 20, 20),
        View(8, 0.5).utility(),
    )
    utilities, expected = programmes.UtilityClass(utility, utility), np.tensordot(chances, utility)
    np.testing.assert_allclose(
        programmes.regrets(chances, utilities).max(axis=1), expected.max() - expected, atol=1e-9
    )
    assert np.flatnonzero(programmes.winning_margins(chances, utilities) >= 0).tolist() == [
        expected.argmax()
    ]


@given(st.floats(3, 19), st.floats(0, 1))
def test_every_view_lies_in_the_class(content_at, wild_weight):
    utility = View(content_at, wild_weight).utility()
    assert (CONSERVATIONIST.utility() <= utility + 1e-12).all() and (
        utility <= ANGLER.utility() + 1e-12
    ).all()
    assert (
        min(np.diff(utility, axis=axis).min() for axis in (0, 1)) >= -1e-12
        and not utility[:2].any()
    )


def test_cells():
    chances = cell_chances(np.array([99.0, 100, 250, 1e6]), np.array([1, 0, 0.52, 1]), 100)
    assert np.argwhere(chances == 0.25).tolist() == [[0, 19], [1, 0], [2, 10], [19, 19]]


@pytest.mark.slow
def test_the_thesis_actions():
    basis = scenario_basis(load_river("Nivelle"), waiting())
    decision = decide(
        Question(basis, tuple(basis.model.actions()), (("average_survival", 1),), 106)
    )
    assert len(decision.options) == 42 and not decision.fixed.agrees_with(decision.moving)
    for ranking, regrets in (
        (decision.fixed, [0.46, 0.26]),
        (decision.moving, [0.08, 0.30]),
    ):  # from an independent program
        np.testing.assert_allclose(ranking.chances.sum(axis=(1, 2)), 1)
        assert decision.best_levels(ranking) == (0, 2) and not ranking.best_for_someone[1]
        assert (
            ranking.worst_regret[[0, -1]] == pytest.approx(regrets, abs=0.02)
            and ranking.worst_regret.min() >= 0
        )
        assert ranking.best_satisfaction[1] == pytest.approx(ranking.satisfaction(ANGLER).max())


def test_any_river_with_scenarios(salar):
    result = salar(
        "decide",
        "Allier",
        "--option",
        "Stop:stocking=0",
        "--option",
        "Free:stocking=0;passage=1",
        "--limit",
        200,
    )
    stop, free = result["actions"]
    assert free["adults"]["median"] == pytest.approx(1.17 * stop["adults"]["median"], rel=0.2)
    assert (
        free["worst_regret"] < stop["worst_regret"]
        and result["fixed_limit"]["compromise"] == "Free"
    )
    assert len(salar("decide", "Scorff", "--sweep", "stocking", "--steps", 3)["actions"]) == 3
    assert "from 2 to" in salar("decide", "Allier", "--option", "Alone:", status=2)
    assert "limit must" in salar("decide", "Allier", "--limit", 0, status=2)
