"""What a river's report says: a first page that stands alone, its sections, then their methods."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from salmon_core.abundance.provenance import convergence_details, provenance
from salmon_core.dossier.slides import Slide
from salmon_core.dossier.topics import section_of
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.language.doubts import SLIGHT, weightiest_first
from salmon_core.lifecycle.saved.answer import MOST_COMPARED
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import load_river
from salmon_core.season.answer import open_season
from salmon_core.section import Part, Section

_MOST_OPTIONS, _MOST_DOUBTS = 6, 3  # what the first page has room for


@dataclass(frozen=True)
class Report:
    river: str
    summary: list[Section]
    sections: list[Section]
    methods: Section


def usual_slides(
    river: str,
    saved: Sequence[str] | None = None,
    below: float | None = None,
    scheme: str | None = None,
) -> list[Slide]:
    """`saved` holds the ids of the scenarios to compare. By default they are the latest ones."""
    if saved is None:
        saved = [scenario.id for scenario in list_scenarios(river)[-MOST_COMPARED:]]
    return [
        Slide("status", {"scheme": scheme} if scheme else {}),
        *[Slide("season")] * bool(open_season(load_river(river))),
        Slide("forecast"),
        Slide("decision"),
        Slide("comparison", {"ids": list(saved), "below": below}),
        Slide("abundance"),
        Slide("limit"),
    ]


def river_report(river: River, slides: Sequence[Slide], get_fit: GetFit) -> Report:
    sections = [section_of(slide, river, get_fit) for slide in slides]
    by_kind = {slide.kind: section for slide, section in zip(slides, sections, strict=True)}
    status, season, options = (
        by_kind.get(kind) or section_of(Slide(kind), river, get_fit)
        for kind in ("status", "forecast", "decision")
    )
    if open_season(river) and (now := section_of(Slide("season"), river, get_fit)).answer:
        season = now  # which knows more than the forecast of the same run
    summary, answered = _summary(status, season, options), [x for x in sections if x.answer]
    methods = _methods(river, [*answered, status, season, options])
    return Report(river.name, summary, [*_said_once(answered), *_lacking(sections)], methods)


def _summary(status: Section, season: Section, options: Section) -> list[Section]:
    titles = _("The verdict"), _("The coming run"), _("The options")
    found = [
        Section(
            title, x.answer, x.gist, table=x.table and x.table.head(_MOST_OPTIONS), labels=x.labels
        )
        for title, x in zip(titles, (status, season, options), strict=True)
        if x.answer or x is status
    ]
    doubts = weightiest_first(doubt for x in (status, season, options) for doubt in x.doubts)
    main = [f"⚠ {doubt}" for doubt in doubts[:_MOST_DOUBTS] if doubt.weight >= SLIGHT]
    return found + [Section(_("The main doubts"), details=lambda: main)] * bool(main)


def _said_once(sections: Sequence[Section]) -> list[Section]:
    """What several sections rest on is told under the first, and convergence under the methods."""
    said: set[object] = set()
    found = []
    for section in sections:
        doubts = [x for x in section.doubts if x not in said]
        own = [x for x in section.grounds if x not in said and x.what != _("Convergence")]
        found.append(replace(section, doubts=doubts, grounds=own))
        said |= {*doubts, *own}
    return found


def _lacking(sections: Sequence[Section]) -> list[Section]:
    titles: dict[str, list[str]] = {}
    for section in (section for section in sections if not section.answer):
        titles.setdefault(section.gist, []).append(section.title)
    parts = [f"{', '.join(names)} – {reason}" for reason, names in titles.items()]
    return [Section(_("What this report cannot say yet"), details=lambda: parts)] * bool(parts)


def _methods(river: River, sections: Sequence[Section]) -> Section:
    fits = pd.DataFrame(
        {
            _("Fit"): f"{name} ({fit.key[:8]})",
            _("Converged"): _("yes") if fit.convergence.converged else _("no"),
            _("Convergence"): convergence_details(fit.convergence),
        }
        for section in sections
        for name, fit in section.fits.items()
    ).drop_duplicates()
    methods = dict.fromkeys(text for section in sections for text in section.methods)
    title = _("Methods, sources and convergence") if len(fits) else _("Methods and sources")
    parts: list[Part] = [*methods, provenance(river, "", None), *[fits] * bool(len(fits))]
    return Section(
        title, numbers={_("Convergence"): fits} if len(fits) else {}, details=lambda: parts
    )
