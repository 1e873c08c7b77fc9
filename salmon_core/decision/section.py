"""The choice between actions, as every rendering presents it."""

from collections.abc import Mapping
from functools import partial

from salmon_core.decision import wording as words
from salmon_core.decision.answer import Decision
from salmon_core.decision.figures import trade_off_figure
from salmon_core.language import _
from salmon_core.lifecycle.levers import unmeasured_sentence
from salmon_core.lifecycle.saved.wording import levers_text
from salmon_core.lifecycle.section import on_basis
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.wording import basis_warnings
from salmon_core.section import Section, grounds


def decision_section(decision: Decision, doubted: Mapping[str, Decision] | None = None) -> Section:
    question = decision.question
    basis, common = question.basis, dict(question.common)
    levers = basis.model.levers()
    under = _("Every option is judged under: {levers}.", levers=levers_text(levers, common))
    assumed = unmeasured_sentence(levers, question.scenarios[decision.ranking.compromise])
    section = Section(
        _("Decision"),
        f"{words.compromise_sentence(decision)} {assumed}".strip(),
        under if common else "",
        draw=partial(trade_off_figure, decision),
        table=words.option_table(decision),
        labels=[weighing.assumed_label(bool(assumed))],
        doubts=[*basis_warnings(basis), *words.decision_warnings(decision)],
        grounds=grounds(
            _("The choice"),
            words.stocking_sentence(decision),
            words.robustness_sentence(decision, doubted or {}),
            words.range_sentence(decision),
            words.short_list_sentence(decision),
            words.limit_sentence(decision),
            words.window_sentence(decision),
            weighing.unpriced_sentence(decision.costs, levers),
        ),
        methods=[
            _(
                "Decision: after Brun (2011), the option whose largest regret is smallest, over "
                "every view from an angler's to a conservationist's."
            )
        ],
    )
    return on_basis(section, basis, common)
