"""Which action everyone can accept."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pages.decision import stakeholders
from pages.decision.options import choose_question
from pages.scenarios.past import basis_or_progress
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from salmon_core.decision import wording as words
from salmon_core.decision.analysis import Decision, decide, doubted_decisions
from salmon_core.decision.figures import trade_off_figure
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.language import _
from salmon_core.lifecycle import wording as scenario_words
from salmon_core.lifecycle.basis import is_by_origin, is_published
from salmon_core.rivers.schema.river import River


def decision() -> None:
    river = choose_river(
        _("Decision"), suits=lambda river: (is_by_origin(river), is_published(river))
    )
    if (basis := basis_or_progress(river)) is None:
        return
    model, fit, top = basis.model, basis.fit, st.container()
    main, side = st.columns([5, 2], gap="medium")
    with side:
        definitions = {
            "fixed": _("One fixed number"),
            "moving": _("Its own in each future, as in the thesis"),
        }
        moving = (
            links.choice("definition", _("Conservation limit"), definitions, "fixed", st.radio)
            == "moving"
        )
        question = choose_question(river, model)
    with top, _progress():
        decided = decide(question)
        text.answer(sentence := words.compromise_sentence(decided, moving))
        with main:
            results.chart(trade_off_figure(decided, moving), "trade-off", sentence)
        text.warnings(words.decision_warnings(question, decided, moving))
    known, common = model.levers(), dict(question.common)
    scenarios = ({**common, **option.scenario} for option in question.options)
    text.warnings(
        dict.fromkeys(
            x for scenario in scenarios for x in scenario_words.assumption_warnings(known, scenario)
        )
    )
    robustness = st.container()
    _regret_table(river, decided, moving)
    fragment(stakeholders.show)(decided, moving)
    text.caption(
        words.basis_sentence(decided, moving),
        *model.remarks(common),
        scenario_words.basis_sentence(river, fit),
    )
    with robustness, _progress():  # last, because it decides all over again
        doubted = doubted_decisions(question)
        text.paragraph(
            words.robustness_sentence(decided, doubted, moving),
            words.range_sentence(decided, moving),
        )


def _regret_table(river: River, decided: Decision, moving: bool) -> None:
    text.subheading(_("What each option brings, and what it costs the least satisfied"))
    table = words.option_table(decided, moving)
    ranking = decided.ranking(moving)
    styles = [
        "font-weight: bold" if tied else "" if someone else "color: #808080"
        for tied, someone in zip(ranking.tied, ranking.best_for_someone, strict=True)
    ]
    st.dataframe(
        table.style.apply(lambda row: [styles[row.name]] * len(row), axis=1), hide_index=True
    )
    results.download(words.option_numbers(decided, moving), river.name, "decision")


@contextmanager
def _progress() -> Iterator[None]:
    place = st.empty()

    def report(stage: Stage, detail: str = "") -> None:
        done, total = map(int, detail.split("/"))
        place.progress(done / total, f"{stage.label}…")

    with reporting_to(report):
        yield
    place.empty()
