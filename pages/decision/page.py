"""Which action is worth its cost, and to whom."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import streamlit as st

from pages.decision.options import choose_question
from pages.decision.stakeholders import choose_stakeholders
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import live, results, sections, text
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered_for
from salmon_core.common.frames import Frame
from salmon_core.decision import wording as words
from salmon_core.decision.answer import SMALLEST_STEP, Decision, Question, decide
from salmon_core.decision.figures import budget_end, choice_plot
from salmon_core.decision.section import decision_section
from salmon_core.decision.study import wording as thesis
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.language import _
from salmon_core.lifecycle.answer import ACTIONS_FROM, Basis, project, scenario_basis
from salmon_core.rivers.schema.river import River

_CHART_HEIGHT, _BUDGET_STEPS = 360, 100


def decision() -> None:
    river = choose_river(_("Decision"), suits=_suits)
    if basis := answered_for(river, scenario_basis):
        fragment(_show)(basis)


def _show(basis: Basis) -> None:
    river, top = basis.river, st.container()
    main, side = st.columns([3, 1], gap="medium")
    below, people, folds = st.container(), st.container(), st.container()
    question = choose_question(basis)
    with folds:
        question = replace(question, people=choose_stakeholders(question))
    with top, _progress():
        found = decide(question)
    with side:
        found = found.within(_choose_budget(found))
        text.caption(words.hatchery_sentence(found))
        if year := project(basis, dict(question.common)).next_season:
            title = _("Start the actions in {year}", year=year)
            st.button(title, on_click=links.remember, args=(ACTIONS_FROM, year, river.name))
        tested = st.empty()
    section = decision_section(found, is_tested=False)
    with top:
        text.answer(section.answer)
    with main, sections.body(section, "choice", _CHART_HEIGHT, with_data=False):
        add_slide_button(river.name, "decision", **found.question.settings)
    with below:
        text.paragraph(section.gist)
        sections.table(section)
    with people:
        text.table(words.stakeholder_table(found).text)
        text.caption(words.nobodys_choice_sentence(found))
    sections.folds(section, river.name, "decision")
    _as_in_the_study(question)
    with tested:
        text.caption(words.robustness_sentence(found))
    live.follow("choice", [_budget_slider(found)] if found.is_priced else [])


def _budget_scale(found: Decision) -> tuple[int, int]:
    """Its end, which stands for no budget, and its step."""
    end = max(round(budget_end(found)), _BUDGET_STEPS)
    return end, end // _BUDGET_STEPS


def _choose_budget(found: Decision) -> float | None:
    if not found.is_priced:
        return None
    (end, step), river = _budget_scale(found), found.question.basis.river.name
    hint = _(
        "The most to spend over today's management, at the start and in all. At its end, there "
        "is no budget."
    )
    budget = links.linked(
        st.slider, "budget", end, lambda text: min(links.between(0, 10**12)(text), end), river,
        label=_("Budget"), min_value=0, max_value=end, step=step, format="localized", help=hint,
    )  # fmt: skip
    return None if budget == end else budget


def _budget_slider(found: Decision) -> live.Slider:
    end, step = _budget_scale(found)

    def said(budget: float, _numbers: Sequence[float]) -> live.Words:
        moved = found.within(None if budget >= end else budget)
        return live.Words(words.large_figures(moved), words.headline(moved))

    def frame(budget: float) -> Frame:
        # Watching the choice's gain puts frames where the choice changes.
        gains = [x.gain for x in found.within(None if budget >= end else budget).tied[:1]]
        return Frame(choice_plot(found, None if budget >= end else budget), [budget], gains or [0])

    now = end if found.question.budget is None else found.question.budget
    return live.Slider(_("Budget"), 0, end, step, now, frame, said)


def _as_in_the_study(question: Question) -> None:
    river, is_asked = question.basis.river.name, "definition" in st.query_params
    folded = st.expander(_("As in the study"), is_asked, key="fold_study", on_change="rerun")
    if not folded.open:
        return
    with folded:
        definitions = {
            "fixed": _("Half of capacity, as one number"),
            "moving": _("Half of capacity, in each future"),
        }
        hint = _("The adults whose young would fill half the river (Brun 2011).")
        definition = links.choice(
            "definition", _("Judge against"), definitions, "fixed", st.radio, help=hint,
            horizontal=True, always_shown=True,
            parse=lambda x: links.one_of(definitions)("fixed" if x == "in_force" else x),
        )  # fmt: skip
        hint = _("The most that one more step in numbers or wild share can add to satisfaction.")
        step = links.share(
            "smoothness", _("Largest jump in satisfaction"), 1.0, SMALLEST_STEP, step=0.01,
            help=hint, width=320,
        )  # fmt: skip
        with _progress():
            found = decide(replace(question, definition=definition, largest_step=step))
            section = decision_section(found)
        text.paragraph(section.answer, section.gist, section.caveat)
        results.chart(section.chart, "trade-off", section.answer, with_data=False)
        results.table(thesis.option_numbers(found.study), river, "study")


def _suits(river: River) -> tuple[int, ...]:
    return len(river.settings.prices), len(river.table("parameters"))


@contextmanager
def _progress() -> Iterator[None]:
    place = st.empty()

    def report(stage: Stage, detail: str = "") -> None:
        done, total = map(int, detail.split("/"))
        place.progress(min(done / total, 1.0), f"{stage.label}…")

    with reporting_to(report):
        yield
    place.empty()
