"""The kinds of slide, and the section that each gives on a river's latest data."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from salmon_core.common.errors import InputError
from salmon_core.dossier.section import Section
from salmon_core.dossier.slides import Slide, lost_scenarios
from salmon_core.dossier.topics import observed, projected
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import N_, _
from salmon_core.rivers.schema.river import River


@dataclass(frozen=True)
class Topic:
    title: str
    page: str
    write: Callable[..., None]  # fills a section from a river, its fits and a slide's settings


TOPICS = {
    "status": Topic(N_("Status"), "river", observed.status),
    "forecast": Topic(N_("Forecast"), "next_season", observed.next_season),
    "abundance": Topic(N_("Abundance"), "abundance", observed.numbers),
    "curve": Topic(N_("Stock-recruitment"), "stock_recruitment", observed.curve),
    "limit": Topic(N_("Conservation limit"), "conservation_limit", observed.limit),
    "scenario": Topic(N_("Scenario"), "scenarios", projected.scenario),
    "diagram": Topic(N_("Scenario"), "scenarios", projected.diagram),
    "helping": Topic(N_("What helps most?"), "scenarios", projected.helping),
    "comparison": Topic(N_("Scenarios"), "scenarios", projected.comparison),
    "decision": Topic(N_("Decision"), "decision", projected.decision),
}
_VIEWS = {"scenario": "returns", "diagram": "river", "helping": "helps", "comparison": "saved"}


def address_of(slide: Slide) -> dict[str, Any]:
    """What its page must be told to show it. Most pages use the names of the settings."""
    settings = dict(slide.settings)
    if slide.kind in ("curve", "limit", "decision"):
        return {name: value for name, value in slide.address.items() if name != "river"}
    if slide.kind in _VIEWS:
        settings |= settings.pop("levers", None) or {}
        settings |= settings.pop("prices", None) or {}
        settings["compare"] = settings.pop("ids", None) or None
        if slide.kind != "comparison" or settings["compare"]:  # the presets are under "returns"
            settings["view"] = _VIEWS[slide.kind]
    return settings


def section_of(slide: Slide, river: River, get_fit: GetFit) -> Section:
    """One that the data do not allow has no answer, and says why."""
    topic = TOPICS[slide.kind]
    section, settings = Section(_(topic.title), note=slide.note), dict(slide.settings)
    if lost := lost_scenarios(slide, river.name):
        section.warnings.append(
            _("Its saved scenario was deleted, so the same levers run on the latest data.")
            if settings.pop("saved", None)
            else _(
                "{count:# scenario|# scenarios} of this comparison {count:was|were} deleted.",
                count=len(lost),
            )
        )
    try:
        topic.write(section, river, get_fit, **settings)
    except InputError as error:
        return Section(_(topic.title), note=slide.note, parts=[str(error)])
    section.warnings = list(dict.fromkeys(filter(None, section.warnings)))
    return section
