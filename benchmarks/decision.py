"""The Nivelle's 42 actions, then the simulated river's options, budget and stakeholders."""

from dataclasses import replace
from itertools import count

from benchmarks.measure import seconds, show
from salmon_core.decision.answer import Question, Stakeholder, decide
from salmon_core.decision.section import decision_section
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    basis = scenario_basis(load_river("Nivelle"), waiting())
    question = Question(basis, common=(("average_survival", 1),), definition="fixed")

    def whole_decision() -> None:
        study = decide(question).study
        study.fixed.agrees_with(study.moving)

    show("42 actions, 10,000 trajectories, both regret tables", seconds(whole_decision), "s", 15)
    usual = Question(scenario_basis(load_river("Simulated river"), waiting()))
    show("A first decision, with two dams", seconds(lambda: _shown(usual)), "s", 1.5)
    budgets, weights = count(100_000, 50_000), count(1)
    moved = seconds(lambda: _shown(replace(usual, budget=next(budgets))), 21)
    show("A move of the budget", 1000 * moved, "ms", 200)
    people = (Stakeholder("Anglers", (3, 0, weight, 1)) for weight in weights)
    moved = seconds(lambda: _shown(replace(usual, people=(next(people),))), 21)
    show("A move of a stakeholder", 1000 * moved, "ms", 200)


def _shown(question: Question) -> object:
    return decision_section(decide(question), is_tested=False).chart


if __name__ == "__main__":
    main()
