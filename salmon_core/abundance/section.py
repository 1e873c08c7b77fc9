"""How many fish there are, as every rendering presents it."""

from functools import partial

from salmon_core.abundance.answer import AbundanceAnswer
from salmon_core.abundance.figures import abundance_figure
from salmon_core.abundance.provenance import about_river, series_provenance
from salmon_core.abundance.surveys.wording import hierarchy_sentence, survey_warnings
from salmon_core.abundance.wording import abundance_sentence, trend_sentence
from salmon_core.language import _, labels
from salmon_core.language.doubts import Doubt
from salmon_core.language.labels import label
from salmon_core.ledger.wording import evidence_sentence
from salmon_core.rivers.wording import so_far_sentences
from salmon_core.section import Section, grounds


def abundance_section(found: AbundanceAnswer) -> Section:
    river, stage, table, survey = found.river, found.stage, found.table, found.survey
    rebuilt = _(
        "Totals of the two sea ages, and intervals published at another level, are rebuilt from "
        "the published quantiles."
    )
    so_far = so_far_sentences(river)[-1:] if stage in ("adults", "spawners") else []
    section = Section(
        label(labels.STAGES, stage),
        abundance_sentence(river.name, stage, table),
        " ".join([trend_sentence(found.trend), *so_far]),
        draw=partial(abundance_figure, table, stage),
        numbers={label(labels.STAGES, stage): table},
        doubts=[
            Doubt(found.refusal, "unused_counts"),
            *(survey_warnings(survey) if survey else ()),
        ],
        grounds=grounds(
            _("The data"),
            series_provenance(river, stage),
            rebuilt if (table["basis"] == "rebuilt").any() else "",
            hierarchy_sentence(survey.name, survey.fit) if survey else "",
        ),
        methods=_methods(found),
    )
    return about_river(section, river, survey.fit if survey else None)


def _methods(found: AbundanceAnswer) -> list[str]:
    divided = _(
        "A catch or a count is divided by the share of the fish that it holds, which is drawn "
        "from its range. The intervals also allow for the chance in which fish are seen."
    )
    fitted = _(
        "Abundance: medians with 95% intervals. Counts are fitted with the hierarchical "
        "models of Servanty & Prévost (2016); estimates on file are shown as given."
    )
    worked_out = evidence_sentence(found.river)
    return [f"{worked_out} {divided}"] * bool(worked_out) + [fitted] * bool(
        found.survey or not worked_out
    )
