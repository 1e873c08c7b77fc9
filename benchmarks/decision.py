"""The Nivelle's 42 actions."""

from benchmarks.measure import seconds, show
from salmon_core.decision.analysis import Question, decide
from salmon_core.decision.figures import satisfaction_figure
from salmon_core.decision.utilities import View
from salmon_core.lifecycle.basis import obtain_model
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    model = obtain_model(load_river("Nivelle"))[0]
    question = Question(model, tuple(model.actions()), (("average_survival", 1),))

    def whole_decision() -> None:
        decision = decide(question)
        decision.fixed.agrees_with(decision.moving)

    show("42 actions, 10,000 trajectories, both regret tables", seconds(whole_decision), "s", 15)
    decision = decide(question)
    answer = seconds(lambda: satisfaction_figure(decision, decision.fixed, {"": View(6, 0.5)}), 21)
    show("A stakeholder's slider", 1000 * answer, "ms", 100)


if __name__ == "__main__":
    main()
