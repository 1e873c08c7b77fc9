"""Getting a river's scenario model, and showing what it says of the past."""

import numpy as np
import pandas as pd
import streamlit as st

from pages.widgets import results, text
from pages.widgets.fits import fit_on_request, fit_or_progress
from salmon_core.abundance.figures import series_figure
from salmon_core.common.summaries import summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.language import _
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.basis import Basis, is_by_origin, origin_projection, scenario_job
from salmon_core.lifecycle.figures import past_figure
from salmon_core.lifecycle.hindcast import hindcast, hindcast_job, observed_returns
from salmon_core.lifecycle.zoned.history import History
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.lifecycle.zoned.replay import never_stocked, was_stocked
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.freshness import stale_version


def basis_or_progress(river: River) -> Basis | None:
    job = scenario_job(river)
    fit = fit_or_progress(job, lambda: stale_version(river, scenario_job)) if job else None
    return None if job and not fit else Basis(river, fit)


def show_past(river: River, fit: Fit | None) -> None:
    if fit is None:
        st.info(
            _("A look at the past needs the river's own data. This one has only published results.")
        )
        return
    observed = observed_returns(river)
    (_show_survival if is_by_origin(river) else _show_replay)(river, fit, observed)
    _show_hindcast(river, observed)


def _show_survival(river: River, fit: Fit, observed: pd.Series) -> None:
    history = origin_projection(river, fit).history
    sentence = words.decline_sentence(history)
    text.answer(sentence)
    summary = summarise_rows(np.exp(history["year_effect"][1:]), observed.index)
    name = _("Parr-to-adult survival")
    results.chart(
        series_figure({name: summary}, _("Survival (% of its average)"), shares=True),
        "past",
        sentence,
    )


def _show_replay(river: River, fit: Fit, observed: pd.Series) -> None:
    history = History(river_inputs(river), fit)
    years = history.inputs.years
    summaries = {_("Fitted"): summarise_rows(history["returns"], years)}
    sentence = _("This river has no record of stocking.")
    if was_stocked(history):
        replay = never_stocked(history)
        summaries[_("Had it never been stocked")] = summarise_rows(replay.returns, years)
        sentence = words.replay_sentence(replay)
    text.answer(sentence)
    results.chart(past_figure(summaries, observed), "past", sentence)


def _show_hindcast(river: River, observed: pd.Series) -> None:
    text.subheading(_("Would it have foreseen the last five years?"))
    if fit := fit_on_request(hindcast_job(river), _("Refit without them, and compare")):
        found = hindcast(river, fit)
        sentence = words.hindcast_sentence(found)
        text.paragraph(sentence)
        recent = observed.loc[found.table.index[0] - 10 :]
        figure = past_figure({_("Forecast"): found.table}, recent, found.table["naive"])
        results.chart(figure, "hindcast", sentence)
        results.folded_table(found.table.reset_index(), river.name, "hindcast")
