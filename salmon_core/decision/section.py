"""The choice between actions, as every rendering presents it."""

from collections.abc import Sequence
from functools import partial

from salmon_core.decision import wording as words
from salmon_core.decision.answer import Decision, Row
from salmon_core.decision.figures import choice_figure, trade_off_figure
from salmon_core.decision.study import wording as thesis
from salmon_core.language import _
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.answer import ACTIONS_FROM, project
from salmon_core.lifecycle.saved.wording import levers_text
from salmon_core.lifecycle.section import on_basis
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.wording import projection_warnings, scenario_warnings
from salmon_core.section import Section, grounds


def decision_section(decision: Decision, is_tested: bool = True) -> Section:
    """Testing the choice under its doubts takes a second, so a page first goes without."""
    question = decision.question
    if question.is_study:
        return study_section(decision)
    tested = words.robustness_sentence(decision) if is_tested else ""
    gist = [words.shortfall_sentence(decision), words.money_sentence(decision), tested]
    people, assumed = words.stakeholder_table(decision), {*question.assumptions} - {ACTIONS_FROM}
    section = Section(
        _("Decision"),
        words.headline(decision),
        " ".join(filter(None, gist)),
        words.large_figures(decision),
        partial(choice_figure, decision),
        words.option_table(decision, decision.short_list),
        {
            _("Every option"): words.option_table(decision, decision.ranked, in_full=True),
            _("Stakeholders"): people,
        },
        [weighing.assumed_label(bool(decision.choice.assumed or assumed))],
        [words.unpriced_warning(decision), *_doubts(decision, [decision.choice])],
        [
            *grounds(_("The hatchery"), words.hatchery_sentence(decision)),
            *grounds(
                _("The choice"),
                words.nobodys_choice_sentence(decision),
                *words.method_sentences(decision),
                words.limit_sentence(decision),
            ),
        ],
        details=lambda: [people.text],
        methods=[
            _(
                "Decision: after Brun (2011), the option whose largest regret is smallest, over "
                "stakeholders who care about the fish, wild fish, the catch and the cost."
            )
        ],
    )
    return on_basis(section, question.basis, dict(question.common))


def study_section(decision: Decision) -> Section:
    question, study = decision.question, decision.study
    levers = question.basis.model.levers()
    under = _(
        "Every option is judged under: {levers}.", levers=levers_text(levers, question.assumptions)
    )
    section = Section(
        _("As in the study"),
        f"{thesis.compromise_sentence(study)} {under * bool(question.assumptions)}".strip(),
        thesis.range_sentence(study),
        draw=partial(trade_off_figure, study),
        numbers={_("As in the study"): thesis.option_numbers(study)},
        doubts=[
            Doubt(thesis.definition_warning(study), "limit"),
            *_doubts(decision, decision.rows),
        ],
        grounds=grounds(
            _("The choice"), words.limit_sentence(decision), thesis.window_sentence(study)
        ),
        methods=[
            _(
                "Decision: after Brun (2011), the option whose largest regret is smallest, over "
                "every view from an angler's to a conservationist's."
            )
        ],
    )
    return on_basis(section, question.basis, dict(question.common))


def _doubts(decision: Decision, rows: Sequence[Row]) -> list[str]:
    basis = decision.question.basis
    found = projection_warnings(project(basis, decision.choice.scenario))
    return found + [text for row in rows for text in scenario_warnings(basis.model, row.scenario)]
