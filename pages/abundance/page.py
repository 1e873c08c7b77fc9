"""How many fish there are."""

import streamlit as st

from pages.abundance import derived, surveys
from pages.shell import links
from pages.widgets import results, sections, text
from pages.widgets.published import lead_to_published
from pages.widgets.rivers import choose_river
from pages.widgets.slides import add_slide_button
from salmon_core.abundance import answer
from salmon_core.abundance.section import abundance_section
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.freshness import with_earlier_counts


def abundance() -> None:
    river = choose_river(_("Abundance"))
    if not answer.counted_stages(river) and lead_to_published(river):
        return
    for survey, reason in answer.refused_surveys(river).items():
        text.notice(f"{label(labels.STAGES, survey)} – {reason}")
    view = links.view(
        {"numbers": _("Numbers"), "spawning": _("Eggs and fishing"), "sea": _("Life at sea")}
    )
    {"numbers": _numbers, "spawning": derived.show_spawning, "sea": derived.show_sea_life}[view](
        river
    )


def _numbers(river: River) -> None:
    stages = {stage: label(labels.STAGES, stage) for stage in answer.counted_stages(river)}
    stage = next(iter(stages), "adults")
    if stages:
        stage = links.choice(
            "stage",
            _("Life stage"),
            stages,
            stage,
            st.pills,
            required=True,
            label_visibility="collapsed",
        )
    if (earlier := with_earlier_counts(river, stage)) and stage in answer.known_stages(earlier[0]):
        note = _(
            "Until the new counts are fitted, this shows the fit of version {version}, without the "
            "years that have changed.",
            version=earlier[1],
        )
        _series(answer.abundance(earlier[0], stage), note)
    elif not stages or stage in answer.known_stages(river):
        _series(answer.abundance(river, stage))
    if survey := answer.survey_of(river, stage):
        with (folded := results.fold(_("The fit to the counts"), "survey")):
            if folded.open:
                surveys.show_comparison(survey, stage)
                surveys.show_capture(survey)
                surveys.show_check(survey)


def _series(found: answer.AbundanceAnswer, note: str = "") -> None:
    section = abundance_section(found)
    text.answer(section.answer)
    text.paragraph(note or section.gist)
    with sections.body(section, "abundance"):
        add_slide_button(found.river.name, "abundance", stage=found.stage)
    sections.folds(section, found.river.name, found.stage)
