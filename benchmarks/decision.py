"""The Nivelle's 42 actions."""

from benchmarks.measure import seconds, show
from salmon_core.decision.answer import Question, decide
from salmon_core.decision.figures import satisfaction_figure
from salmon_core.decision.utilities import View
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    basis = scenario_basis(load_river("Nivelle"), waiting())
    question = Question(basis, tuple(basis.model.actions()), (("average_survival", 1),))

    def whole_decision() -> None:
        decision = decide(question)
        decision.fixed.agrees_with(decision.moving)

    show("42 actions, 10,000 trajectories, both regret tables", seconds(whole_decision), "s", 15)
    decision = decide(question)
    answer = seconds(lambda: satisfaction_figure(decision, {"": View(6, 0.5)}), 21)
    show("A stakeholder's slider", 1000 * answer, "ms", 100)


if __name__ == "__main__":
    main()
