"""Which action everyone can accept."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.decision import stakeholders
from pages.decision.options import choose_question
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from pages.widgets.waiting import answered_for
from salmon_core.decision import wording as words
from salmon_core.decision.answer import Decision, decide, doubted_decisions
from salmon_core.decision.figures import trade_off_figure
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
        said = words.tell(decided)
        text.answer(said.answer)
        with main:
            results.chart(trade_off_figure(decided), "trade-off", said.answer)
    text.warnings(said.warnings)
    robustness = st.container()
    _regret_table(river, decided)
    fragment(stakeholders.show)(decided)
    text.caption(*said.notes)
    with robustness, _progress():  # last, because it decides all over again
        doubted = doubted_decisions(question)
        text.paragraph(words.robustness_sentence(decided, doubted), words.range_sentence(decided))


def _suits(river: River) -> tuple[int, ...]:
    return len(river.table("constants")), len(river.table("parameters"))


def _regret_table(river: River, decided: Decision) -> None:
    text.subheading(_("What each option brings, and what it costs the least satisfied"))
    table = words.option_table(decided)
    ranking = decided.ranking
    styles = [
        "font-weight: bold"
        if tied
        else ""
        if someone or ranking.all_fall_short
        else "color: #808080"
        for tied, someone in zip(ranking.tied, ranking.best_for_someone, strict=True)
    ]
    st.dataframe(
        table.style.apply(lambda row: [styles[row.name]] * len(row), axis=1), hide_index=True
    )
    results.download(words.option_numbers(decided), river.name, "decision")


@contextmanager
def _progress() -> Iterator[None]:
    place = st.empty()

    def report(stage: Stage, detail: str = "") -> None:
        done, total = map(int, detail.split("/"))
        place.progress(done / total, f"{stage.label}…")

    with reporting_to(report):
        yield
    place.empty()
