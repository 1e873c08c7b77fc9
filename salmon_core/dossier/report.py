"""What a river's report says: a first page that stands alone, its sections, then their methods."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from salmon_core.abundance.provenance import convergence_details, provenance
from salmon_core.dossier.section import Section
from salmon_core.dossier.slides import Slide
from salmon_core.dossier.topics import section_of
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.lifecycle.saved.answer import MOST_COMPARED
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.rivers.schema.river import River

_MOST_OPTIONS, _LETTERS_OF_DOUBTS = 6, 900  # what the first page has room for


@dataclass(frozen=True)
class Report:
    river: str
    summary: list[Section]
    sections: list[Section]
    methods: Section


def usual_slides(
    river: str, saved: Sequence[str] | None = None, below: float | None = None
) -> list[Slide]:
    """`saved` holds the ids of the scenarios to compare. By default they are the latest ones."""
    if saved is None:
        saved = [scenario.id for scenario in list_scenarios(river)[-MOST_COMPARED:]]
    return [
        Slide("status"),
        Slide("forecast"),
        Slide("helping", {"below": below}),
        Slide("comparison", {"ids": list(saved), "below": below}),
        Slide("decision"),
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
    summary, answered = _summary(status, season, options), [x for x in sections if x.answer]
    methods = _methods(river, [*answered, status, season, options])
    return Report(river.name, summary, [*_warned_once(answered), *_lacking(sections)], methods)


def _summary(status: Section, season: Section, options: Section) -> list[Section]:
    titles = _("The verdict"), _("The coming run"), _("The options")
    found = [
        Section(
            title,
            x.answer or str(x.parts[0]),
            table=None if x.table is None else x.table.head(_MOST_OPTIONS),
            gist=x.gist,
        )
        for title, x in zip(titles, (status, season, options), strict=True)
        if x.answer or x is status
    ]
    doubts = list(dict.fromkeys([*status.warnings, *season.warnings, *options.warnings]))
    lengths = pd.Series([*map(len, doubts)]).cumsum()
    main = doubts[: max(int((lengths <= _LETTERS_OF_DOUBTS).sum()), 1)]
    more = _("Further doubts stand beside the results that they concern.")
    parts: list = [more] * (len(main) < len(doubts))
    return found + [Section(_("The main doubts"), warnings=main, parts=parts)] * bool(main)


def _warned_once(sections: Sequence[Section]) -> list[Section]:
    said: set[str] = set()
    found = []
    for section in sections:
        found.append(replace(section, warnings=[x for x in section.warnings if x not in said]))
        said |= set(section.warnings)
    return found


def _lacking(sections: Sequence[Section]) -> list[Section]:
    titles: dict[str, list[str]] = {}
    for section in (section for section in sections if not section.answer):
        titles.setdefault(str(section.parts[0]), []).append(section.title)
    parts: list = [f"{', '.join(names)} – {reason}" for reason, names in titles.items()]
    return [Section(_("What this report cannot say yet"), parts=parts)] * bool(parts)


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
    found = Section(title, parts=[*methods, provenance(river, "", None)])
    if len(fits):
        found.parts.append(fits)
        found.numbers[_("Convergence")] = fits
    return found
