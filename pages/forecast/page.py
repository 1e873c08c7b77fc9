"""How many fish will come, and how many the river can spare."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import results, text
from pages.widgets.rivers import choose_river
from pages.widgets.waiting import answered
from salmon_core.forecast import wording as words
from salmon_core.forecast.answer import FishingQuestion, Forecast, forecast
from salmon_core.forecast.figures import catch_figure, record_figure, run_figure
from salmon_core.language import _


def next_season() -> None:
    river = choose_river(_("Next season"))
    if found := answered(partial(forecast, river)):
        fragment(_show)(found)


def _show(found: Forecast) -> None:
    top = st.container()
    if found.seasons:
        text.subheading(_("What can anglers take in {year}?", year=found.year))
        spare, (main, side) = st.container(), st.columns([3, 1], gap="medium")
        with side:
            found = replace(found, question=_choose_fishing(found))
        with spare:
            text.paragraph(sentence := words.catch_sentence(found))
        with main:
            results.chart(catch_figure(found), "catch", sentence)
        text.table(words.rules_table(found))
        text.caption(words.fishing_sentence(found))
    said = words.tell(found)
    with top:
        text.answer(said.answer)
        results.chart(run_figure(found), "run", said.answer)
        text.warnings(said.warnings)
        text.paragraph(
            words.basis_sentence(found), "" if found.seasons else words.catch_sentence(found)
        )
        by_age = pd.concat({"all": found.yearly, **found.by_age}, names=["group"])
        results.folded_table(by_age.reset_index(), found.river.name, "forecast")
    if sentence := words.record_sentence(found):
        text.subheading(_("How good has this forecast been here?"))
        text.paragraph(sentence)
        results.chart(record_figure(found), "record", sentence)
        results.folded_table(found.record.table.reset_index(), found.river.name, "record")
    text.caption(*said.notes[-2:])


def _choose_fishing(found: Forecast) -> FishingQuestion:
    river = found.river.name
    hint = _("The chance of missing the limit that you accept.")
    risk = links.share(
        "risk", _("Accepted risk"), FishingQuestion.risk, 0.01, 0.75, step=0.01, help=hint
    )
    rate = links.share(
        "catch_rate", _("Share of the run caught"), found.today.catch_rate, step=0.01, scope=river
    )
    quota = links.linked(
        st.number_input, "quota", None, links.between(0, 10**9), river,
        label=_("Quota, in fish killed"), min_value=0, value=None, placeholder=_("the spare catch"),
    )  # fmt: skip
    return FishingQuestion(risk, rate, quota)
