"""The decision's trial must be able to tell a bad choice from a good one."""

from trials import decisions
from trials.kinds import draw_river
from trials.scenarios import KINDS, YEARS, ScenarioTrial


def test_a_free_dam_is_worth_removing_and_a_dear_one_is_not():
    kind = KINDS["scenarios, without juveniles"] | {"zones": 2, "adults": 2000}
    trial, options = ScenarioTrial(draw_river(kind, 1, YEARS)), [{}, {"passage:Mill": 1}]
    free = {"cost_fry": 0, "cost_habitat": 0, "cost_barrier:Mill": 0}
    today, removed = decisions.true_regrets(trial, options, free)
    assert today > removed == 0
    today, removed = decisions.true_regrets(trial, options, free | {"cost_barrier:Mill": 5e8})
    assert today < removed


def test_a_choice_that_is_worse_on_average_is_marked():
    rivers = [decisions.Regrets(0.1, 0.2), decisions.Regrets(0.9, 0.2), None]
    assert "| 2 of 3 | **0.50** | 0.20 | 1 | 1 |" in decisions.scorecard({"kind": rivers})
