from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from salmon_core.decision.answer import ask, decide
from salmon_core.decision.study import programmes
from salmon_core.decision.study.utilities import ANGLER, CONSERVATIONIST, View, cell_chances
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


@given(st.lists(st.floats(0, 3000), min_size=1, max_size=30))
def test_satisfaction_starts_at_the_limit_as_in_the_thesis(adults):
    multiple = np.array(adults) / 100
    chances = cell_chances(np.array(adults), np.ones(len(adults)), 100)
    assert chances[0].sum() == pytest.approx((multiple < 1).mean())
    for view, content_at in ((ANGLER, 3), (CONSERVATIONIST, 19)):
        exact = np.clip((multiple - 1) / (content_at - 1), 0, 1).mean()
        assert (chances * view.utility()).sum() == pytest.approx(exact, abs=1e-9)


@pytest.mark.slow
@pytest.mark.lengthy
def test_the_thesis_actions():
    basis = scenario_basis(load_river("Nivelle"), waiting())
    decision = decide(ask(basis, levers={"average_survival": 1}, definition="fixed")).study
    assert len(decision.options) == 42 and not decision.fixed.agrees_with(decision.moving)
    assert decision.winner(decision.moving).name == "Open fishway"  # the thesis's conclusion
    for ranking in (decision.fixed, decision.moving):
        np.testing.assert_allclose(ranking.chances.sum(axis=(1, 2)), 1)
        assert decision.best_levels(ranking) == (0, 2) and not ranking.best_for_someone[1]
        assert ranking.best_satisfaction[1] == pytest.approx(ranking.satisfaction(ANGLER).max())
        # No stakeholder gives up more than the worst regret, and some give up nearly that much.
        views = (View(x, w) for x in range(3, 20) for w in (0, 0.5, 1))
        losses = np.max([(s := ranking.satisfaction(view)).max() - s for view in views], axis=0)
        assert (losses <= ranking.worst_regret + 1e-6).all() and losses[0] > ranking.worst_regret[
            0
        ] / 2
        print(ranking.worst_regret[[0, -1]], ranking.best_satisfaction)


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
    # Legrand & Prévost (2015): 641 adults against 455.
    assert free["median_returns"] / stop["median_returns"] == pytest.approx(641 / 455, rel=0.05)
    assert (
        free["worst_regret"] < stop["worst_regret"]
        and result["fixed_limit"]["compromise"] == "Free"
    )
    assert len(salar("decide", "Scorff", "--sweep", "stocking", "--steps", 3)["actions"]) == 3
    assert "from 2 to" in salar("decide", "Allier", "--option", "Alone:", status=2)
    assert "limit must" in salar("decide", "Allier", "--limit", 0, status=2)


@pytest.mark.slow
def test_options_that_all_fall_short_are_ranked_by_closeness(salar):
    result = salar("decide", "Nivelle", "--definition", "fixed", "--limit", 5000)
    ranked = sorted(result["actions"], key=lambda action: action["rank"])
    assert len(ranked) == 42 and result["answer"].startswith(
        "No option brings the river to its limit"
    )
    assert [x["attainment"] for x in ranked] == sorted(
        (x["attainment"] for x in ranked), reverse=True
    )
    assert result["fixed_limit"]["winner"] is None and "Closed" not in result["answer"]


def test_no_winner_among_ties_or_hopes(salar):
    for other in ("Twin:passage=0.001", "Hope:survival=1"):
        result = salar("decide", "Allier", "--option", "Today:", "--option", other)
        assert result["fixed_limit"]["winner"] is None and result["actions"][0]["levers"] == {}
        assert ("is as good" if "Twin" in other else "No option is named best") in result["answer"]
