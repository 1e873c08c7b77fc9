"""A river's verdict and its sum, as every rendering presents them."""

from dataclasses import replace
from functools import partial

import pandas as pd

from salmon_core.abundance.provenance import about_river, provenance
from salmon_core.language import _, percent
from salmon_core.language.doubts import SLIGHT, Doubt
from salmon_core.language.labels import label
from salmon_core.ledger.wording import (
    SOURCES,
    assumption_name,
    evidence_sentence,
    fishing_sentence,
    range_text,
)
from salmon_core.recruitment.wording import adopted_sentence, in_force_sentence, limit_labels
from salmon_core.rivers.wording import so_far_sentences
from salmon_core.section import Column, Ground, Section, Table, grounds
from salmon_core.status import wording as words
from salmon_core.status.answer import Assumption, RiverStatus
from salmon_core.status.figures import years_figure
from salmon_core.status.rounds.answer import closed_entry
from salmon_core.status.rounds.wording import adopted_sentence as round_sentence
from salmon_core.status.sums.answer import Sums
from salmon_core.status.sums.wording import medians_note, steps_table, sum_sentence

_WORTH_MEASURING = 0.1


def status_section(status: RiverStatus) -> Section:
    river, limit = status.river, status.limit
    gist = [words.share_sentence(status), words.usual_need_sentence(status)]
    closed = closed_entry(river.name) if river.version else None
    adopted = round_sentence(*closed) if closed else ""
    # An editor's word on the same year stands beside the verdict that it replaces.
    overrules = closed and closed[1].is_overridden and closed[1].grading.year == status.year
    section = Section(
        _("Status"),
        " ".join([words.verdict_sentence(status), *[adopted] * bool(overrules)]),
        " ".join(filter(None, [*gist, *so_far_sentences(river)[-1:]])),
        words.large_figures(status),
        partial(years_figure, status) if status.attainment else None,
        numbers={_("Status"): status.years.reset_index()} if status.attainment else {},
        labels=[*limit_labels(limit), words.scheme_label(status.scheme)],
        doubts=words.status_warnings(status),
        grounds=[
            *grounds(
                _("The limit"),
                in_force_sentence(limit) if limit else "",
                adopted_sentence(river),
                words.scheme_note(status.scheme),
            ),
            *grounds(_("Yearly round"), "" if overrules else adopted),
            *grounds(_("The evidence"), evidence_sentence(river), *words.remarks(status)),
            *(_assumed(used, status) for used in status.assumptions),
            *grounds(_("The interval"), words.uncertainty_sentence(status)),
            *grounds(_("The data"), provenance(river, "", status.year or river.last_year)),
        ],
    )
    section = about_river(section, river)
    return replace(section, doubts=[_weighed(doubt, status) for doubt in section.warnings])


def sums_section(found: Sums) -> Section:
    river, title = found.status.river, _("How this was worked out")
    names = ("run", "killed", "broodstock", "spawners", "eggs")
    yearly = found.yearly["all"]
    medians = pd.DataFrame({name: yearly[name]["median"] for name in names})
    section = Section(
        title,
        sum_sentence(found),
        medians_note(),
        table=Table(
            [Column(str(name), [*cells]) for name, cells in steps_table(found.steps).items()]
        ),
        numbers={_("Ledger"): medians.rename_axis("year").reset_index()},
        labels=limit_labels(found.status.limit),
        grounds=[
            *grounds(_("Today's fishing"), fishing_sentence(found.today)),
            *grounds(_("The data"), provenance(river, "", found.year)),
        ],
    )
    return about_river(section, river)


def _assumed(used: Assumption, status: RiverStatus) -> Ground:
    share, remedy = status.uncertainty.get(used.name, 0), ""
    if share >= _WORTH_MEASURING:
        remedy = _("Measure it: it makes {share} of the uncertainty.", share=percent(share))
    return Ground(assumption_name(used), range_text(used), label(SOURCES, used.source), remedy)


def _weighed(doubt: Doubt, status: RiverStatus) -> Doubt:
    """Where the draws tell how much of the uncertainty a doubt makes, that sets its weight."""
    if not doubt.weight or (share := status.uncertainty.get(doubt.kind)) is None:
        return doubt
    # A default counter efficiency is no cause for alarm where it cannot turn the verdict.
    is_settled = abs((status.p_above or 0) - 0.5) > 0.49 and doubt.kind != "limit"
    return Doubt(doubt, doubt.kind, 40 * share + (-20 if is_settled else SLIGHT))
