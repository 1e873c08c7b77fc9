"""Our fit to a river's counts: beside the estimates on file, and under the bonnet."""

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.abundance import survey_wording as words
from salmon_core.abundance.catches import raw_catch
from salmon_core.abundance.estimates import GROUPS, stage_table
from salmon_core.abundance.fitted import SURVEY_OF, fitted_series
from salmon_core.abundance.provenance import convergence_details
from salmon_core.abundance.survey_figures import (
    capture_figure,
    comparison_figure,
    count_check_figure,
)
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River


def show_comparison(river: River, stage: str, fit: Fit) -> None:
    survey = SURVEY_OF[stage]
    fitted = fitted_series(river.as_stored, survey, fit)
    groups = {
        group: label(labels.GROUPS, group) for group in GROUPS if (stage, group, "all") in fitted
    }
    if not groups:
        return
    title = _("Our estimate, the one on file and the catch")
    text.subheading(title)
    group = next(iter(groups))
    if len(groups) > 1:
        group = links.choice(
            "group",
            _("Sea age"),
            groups,
            group,
            st.segmented_control,
            required=True,
            label_visibility="collapsed",
        )
    on_file = stage_table(river.as_stored, stage).query("group == @group").set_index("year")
    summaries = {
        _("Fitted here"): fitted[stage, group, "all"].summary(),
        _("Published or imported"): on_file,
    }
    catch = raw_catch(river, survey, group) if stage == survey else pd.Series(dtype=float)
    results.chart(
        comparison_figure(summaries, catch, fit.notes["hierarchy_only"], stage), "comparison", title
    )
    text.caption(words.hierarchy_sentence(survey, fit), convergence_details(fit.convergence))
    table = summaries[_("Fitted here")].assign(on_file=on_file["median"], caught=catch)
    results.folded_table(table.reset_index(), river.name, stage, "comparison")


def show_capture(river: River, survey: str, fit: Fit) -> None:
    if "capture" not in fit.notes:
        return
    capture, title = pd.DataFrame(fit.notes["capture"]), _("Share of the run that the trap caught")
    text.subheading(title)
    axes = ["year", "flow"] if capture["flow"].notna().any() else ["year"]
    for column, against in zip(st.columns(len(axes)), axes, strict=True):
        with column:
            results.chart(capture_figure(capture, against), f"capture-{against}", title)
    results.folded_table(capture, river.name, survey, "capture")


def show_check(fit: Fit) -> None:
    text.subheading(_("Does the model reproduce the counts?"))
    text.paragraph(sentence := words.check_sentence(fit))
    results.chart(
        count_check_figure(pd.DataFrame(fit.notes["check"]["cells"])), "count-check", sentence
    )
