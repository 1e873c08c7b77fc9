"""Which action everyone can accept."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import streamlit as st

from pages.decision import stakeholders
from pages.decision.options import choose_question
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from pages.widgets.waiting import answered_for
from salmon_core.decision import wording as words
from salmon_core.decision.answer import decide, doubted_decisions
from salmon_core.decision.figures import trade_off_figure
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.language import _
from salmon_core.language.tables import written
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.rivers.schema.river import River


def decision() -> None:
    river = choose_river(_("Decision"), suits=_suits)
    if (basis := answered_for(river, scenario_basis)) is None:
        return
    top, robustness = st.container(), st.container()
    main, side = st.columns([5, 2], gap="medium")
    with side:
        question = choose_question(basis)
    with top, _progress():
        decided = decide(question)
        said = words.tell(decided)
        text.answer(said.answer)
        text.table(words.option_table(decided))
    with main:
        figure = trade_off_figure(decided)
        results.chart(figure, "trade-off", said.answer, with_data=False)
        with results.button_row():
            results.download(partial(words.option_numbers, decided), river.name, "decision")
            add_slide_button(river.name, "decision", **question.settings)
        text.caption(words.short_list_sentence(decided), _("Bars hold 95% of futures."))
    text.warnings(said.warnings)
    with (folded := results.fold(_("Every option, with its regret"), "regrets")):
        if folded.open:
            st.dataframe(written(words.option_numbers(decided)), hide_index=True)
    fragment(stakeholders.show)(decided)
    text.caption(*said.notes)
    # Last, because it decides all over again.
    with robustness, st.spinner(_("Checking the choice under other assumptions…")):
        doubted = doubted_decisions(question)
        text.paragraph(
            words.stocking_sentence(decided),
            words.robustness_sentence(decided, doubted),
            words.range_sentence(decided),
        )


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
