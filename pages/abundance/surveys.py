"""Our fit to a river's counts: beside the estimates on file, and under the bonnet."""

import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.abundance.answer import SurveyAnswer
from salmon_core.abundance.provenance import convergence_details
from salmon_core.abundance.surveys import wording as words
from salmon_core.abundance.surveys.figures import (
    capture_figure,
    comparison_figure,
    count_check_figure,
)
from salmon_core.language import _, labels
from salmon_core.language.labels import label


def show_comparison(survey: SurveyAnswer, stage: str) -> None:
    groups = {group: label(labels.GROUPS, group) for group in survey.groups(stage)}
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
    ours, on_file = survey.fitted(stage, group), survey.on_file(stage, group)
    summaries = {_("Fitted here"): ours, _("Published or imported"): on_file}
    catch, fit = survey.caught(stage, group), survey.fit
    results.chart(
        comparison_figure(summaries, catch, survey.unmeasured_years, stage), "comparison", title
    )
    text.caption(words.hierarchy_sentence(survey.name, fit), convergence_details(fit.convergence))
    table = ours.assign(on_file=on_file["median"], caught=catch)
    results.folded_table(table.reset_index(), survey.river.name, stage, "comparison")


def show_capture(survey: SurveyAnswer) -> None:
    capture, title = survey.capture, _("Share of the run that the trap caught")
    if capture.empty:
        return
    text.subheading(title)
    axes = ["year", "flow"] if capture["flow"].notna().any() else ["year"]
    for column, against in zip(st.columns(len(axes)), axes, strict=True):
        with column:
            results.chart(capture_figure(capture, against), f"capture-{against}", title)
    results.folded_table(capture, survey.river.name, survey.name, "capture")


def show_check(survey: SurveyAnswer) -> None:
    text.subheading(_("Does the model reproduce the counts?"))
    text.paragraph(sentence := words.check_sentence(survey.fit))
    results.chart(count_check_figure(survey.replicated_counts), "count-check", sentence)
