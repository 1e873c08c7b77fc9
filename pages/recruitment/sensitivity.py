"""The limit under many models."""

from functools import partial
from typing import Any

import streamlit as st

from pages.recruitment.choices import choose_ranges
from pages.shell import links
from pages.shell.navigation import fragment
from pages.widgets import results, sections, text
from pages.widgets.fits import fit_on_request
from pages.widgets.waiting import answered
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import _
from salmon_core.recruitment.answer import Criterion, Pairs
from salmon_core.recruitment.candidate.wording import model_name
from salmon_core.recruitment.section import sensitivity_section
from salmon_core.recruitment.sensitivity import wording as words
from salmon_core.recruitment.sensitivity.answer import (
    Sensitivity,
    fewest_models,
    limits_so_far,
    sensitivity,
)
from salmon_core.recruitment.sensitivity.figures import (
    limits_figure,
    status_grid_figure,
)
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.schema.river import River

_SHOWN_MODELS = 40
_REFRESH_SECONDS = 2


def show_sensitivity(river: River, pairs: Pairs, criterion: Criterion, top: Any, side: Any) -> None:
    with side:
        scopes = {"screening": _("Three-step screening"), "full": _("Every combination")}
        explained = _(
            "The screening varies curves and priors, then the variation between years, then "
            "measurement error."
        )
        scope = links.choice("scope", _("Models"), scopes, "screening", help=explained)
    main = st.container()
    with st.expander(_("More choices")):
        alpha, kappa = choose_ranges(river, pairs)
    base = RecruitmentModel(alpha_range=alpha, kappa_range=kappa)
    with top:
        found = answered(
            lambda get_fit: sensitivity(pairs, get_fit, base, criterion, scope),
            partial(_on_request, pairs, criterion),
        )
        if found is None:
            return
        section = sensitivity_section(pairs, found, criterion)
        text.answer(section.answer)
    with main:
        sections.body(section, "risks")
        sections.folds(section, river.name, "models")
    with (folded := results.fold(_("Model by model"), "each_model")):
        if folded.open:
            _each_model(pairs, found)


def _each_model(pairs: Pairs, found: Sensitivity) -> None:
    shown = [pair for pair in words.ranked(found) if pair[0].converged][:_SHOWN_MODELS]
    limits = {("★ " if m.plausible else "") + model_name(m.model): limit for m, limit in shown}
    for title, draw, name in (
        (
            (_("The candidate limit of each model"), limits_figure, "limits"),
            (_("Each year's stock against each candidate"), status_grid_figure, "status-grid"),
        )
        if limits
        else ()
    ):
        text.subheading(title)
        text.caption(
            _(
                "★ marks plausible models. The best {count:one is|# are} drawn; the table has all.",
                count=len(limits),
            )
        )
        results.chart(draw(pairs, limits), name, title)


def _on_request(pairs: Pairs, criterion: Criterion, job: Job) -> Fit | None:
    explained = _(
        "This fits {count} models or more, which takes some minutes. If it is stopped, it "
        "resumes where it was.",
        count=fewest_models(job),
    )
    found = fit_on_request(job, _("Compare the models"), explained)
    if not found and (status := queue.status(job.key)) and status.stage.active:
        fragment(_first_results, every=_REFRESH_SECONDS)(pairs, criterion, job)
    return found


def _first_results(pairs: Pairs, criterion: Criterion, job: Job) -> None:
    found = limits_so_far(pairs, job, criterion)
    if limits := {model_name(model): found[model] for model in list(found)[:_SHOWN_MODELS]}:
        title = _("First results")
        text.subheading(title)
        text.caption(
            _("These models are fitted, but not yet compared: some may prove implausible.")
        )
        results.chart(limits_figure(pairs, limits), "first-limits", title, with_data=False)
