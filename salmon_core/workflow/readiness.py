"""What a river's data allow, what the rest need, and which results are stale."""

from dataclasses import dataclass

from salmon_core.abundance.fitted import with_surveys
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.cache import has_fit
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.workflow.analyses import ANALYSES, Analysis
from salmon_core.workflow.freshness import stale_version


@dataclass(frozen=True)
class Readiness:
    analysis: str
    available: bool
    state: str


def readiness(river: River, stored: bool = True) -> list[Readiness]:
    river = with_surveys(river)
    return [_readiness(river, x, stored) for x in ANALYSES.values() if x.title]


def _readiness(river: River, analysis: Analysis, stored: bool) -> Readiness:
    name = _(analysis.title)
    try:
        job = analysis.job(river)
    except InputError as error:
        return Readiness(name, False, str(error))
    if job is None or has_fit(job.key):
        return Readiness(name, True, _("Ready."))
    if stored and (version := stale_version(river, analysis.job)):
        text = _("Stale: last fitted on version {version}.", version=version)
        return Readiness(name, True, text)
    return Readiness(name, True, _("Ready to fit."))


def _only_gains_years(before: River, after: River) -> bool:
    """A river known by its catches loses nothing to more of them. Hundreds may come at once."""
    if {"barriers", "zones"} & (after.tables.keys() - before.tables.keys()):
        return False
    return not {"estimates", "draws", "electrofishing", "trapping"} & set(before.tables) and all(
        len(after.stored_table(name)) >= len(frame)
        if name in ("fishery", "counts", "redds", "dated", "seasons")
        else frame.equals(after.table(name))
        for name, frame in before.tables.items()
    )


def lost_analyses(before: River, after: River) -> list[str]:
    """What a change of the data would make impossible, and why."""
    if _only_gains_years(before, after):
        return []
    states = zip(readiness(before, stored=False), readiness(after, stored=False), strict=True)
    return [
        _(
            "This would put an end to “{analysis}”: {reason}",
            analysis=now.analysis,
            reason=now.state,
        )
        for was, now in states
        if was.available and not now.available
    ]
