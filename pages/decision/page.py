"""Which action everyone can accept."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.decision import stakeholders
from pages.decision.options import choose_question
from pages.shell.navigation import fragment
from pages.widgets import results, sections, text
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered_for
from salmon_core.decision import wording as words
from salmon_core.decision.answer import decide, doubted_decisions
from salmon_core.decision.section import decision_section
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.language import _
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.schema.river import River


def decision() -> None:
    river = choose_river(_("Decision"), suits=_suits)
    if (basis := answered_for(river, scenario_basis)) is None:
        return
    top = st.container()
    main, side = st.columns([5, 2], gap="medium")
    with side:
        question = choose_question(basis)
    with top, _progress():
        decided = decide(question)
        section = decision_section(decided, doubted_decisions(question))
        text.answer(section.answer)
        text.paragraph(section.gist)
        sections.table(section)
    with main, sections.body(section, "trade-off", with_data=False):
        add_slide_button(river.name, "decision", **question.settings)
    sections.folds(section, river.name, "decision")
    with (folded := results.fold(_("Every option, with its regret"), "regrets")):
        if folded.open:
            results.table(words.option_numbers(decided), river.name, "regrets")
    fragment(stakeholders.show)(decided)


def _suits(river: River) -> tuple[int, ...]:
    return len(river.table("constants")), len(river.table("parameters"))


@contextmanager
def _progress() -> Iterator[None]:
    place = st.empty()

    def report(stage: Stage, detail: str = "") -> None:
        done, total = map(int, detail.split("/"))
        place.progress(done / total, f"{stage.label}…")

    with reporting_to(report):
        yield
    place.empty()
