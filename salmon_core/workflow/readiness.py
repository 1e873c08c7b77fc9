"""What a river's data allow, what the rest need, and which results are stale."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import cast

from salmon_core.abundance.estimates import require_stage
from salmon_core.abundance.fitted import survey_job, with_surveys
from salmon_core.abundance.rates import return_rates
from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.fitting.jobs.cache import has_fit
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import N_, _
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import river_status
from salmon_core.status.wording import verdict_sentence
from salmon_core.workflow.freshness import stale_version
from salmon_core.workflow.updating import limit_job


@dataclass(frozen=True)
class Readiness:
    analysis: str
    available: bool
    state: str


def _stage(river: River, stage: str) -> object:
    return survey_job(river, stage) or require_stage(river, stage)


def _return_rates(river: River) -> None:
    if return_rates(river) is None:
        text = _("Needs yearly adults by sea age, and smolts or parr.")
        raise MissingDataError(text, "estimates")


def _status(river: River) -> Job | None:
    try:
        status = river_status(river, stored_only)
    except FitNeeded as needed:
        return needed.job
    if status.attainment is None:
        raise MissingDataError(verdict_sentence(status), "fecundity", "limits")
    return None


# Each check raises if data are missing, and returns a job if the analysis needs a fit.
_CHECKS: dict[str, Callable[[River], object]] = {
    N_("Adults"): partial(_stage, stage="adults"),
    N_("Smolts"): partial(_stage, stage="smolts"),
    N_("Parr"): partial(_stage, stage="parr"),
    N_("Return rates"): _return_rates,
    N_("Status against the limit"): _status,
    N_("Stock-recruitment and conservation limit"): limit_job,
    N_("Scenarios"): scenario_job,
}


def readiness(river: River, stored: bool = True) -> list[Readiness]:
    river = with_surveys(river)
    return [_readiness(river, _(name), check, stored) for name, check in _CHECKS.items()]


def _readiness(river: River, name: str, check: Callable[..., object], stored: bool) -> Readiness:
    try:
        found = check(river)
    except InputError as error:
        return Readiness(name, False, str(error))
    if not isinstance(found, Job) or has_fit(found.key):
        return Readiness(name, True, _("Ready."))
    if stored and (version := stale_version(river, cast(Callable[[River], Job], check))):
        text = _("Stale: last fitted on version {version}.", version=version)
        return Readiness(name, True, text)
    return Readiness(name, True, _("Ready to fit."))


def _only_gains_years(before: River, after: River) -> bool:
    """A river known by its catches loses nothing to more of them. Hundreds may come at once."""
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
