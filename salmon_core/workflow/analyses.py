"""Every analysis of a river: what it needs, and when it is fitted."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

from salmon_core.abundance.estimates import require_stage
from salmon_core.abundance.fitted import survey_job
from salmon_core.abundance.rates import return_rates
from salmon_core.common.errors import InputError, MissingDataError
from salmon_core.fitting.jobs.getting import FitNeeded, stored_only
from salmon_core.fitting.jobs.job import Job
from salmon_core.language import N_, _
from salmon_core.lifecycle.basis import scenario_job
from salmon_core.lifecycle.past.hindcast import hindcast_jobs
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity.plan import study_job
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import river_status
from salmon_core.status.wording import verdict_sentence


@dataclass(frozen=True)
class Analysis:
    job: Callable[[River], Job | None]  # None if it needs no fit; raises if data are missing
    title: str = ""  # with one, it is listed among what a river's data allow
    # When an update refits it. None if it only rests on the counts' fits, or on another's.
    refitted: Literal["always", "once_used", "on_request"] | None = None

    def is_possible(self, river: River) -> bool:
        try:
            self.job(river)
        except InputError:
            return False
        return True


def _stage_job(stage: str, river: River) -> Job | None:
    if not (job := survey_job(river, stage)):
        require_stage(river, stage)
    return job


def _require_return_rates(river: River) -> None:
    if return_rates(river) is None:
        text = _("Needs yearly adults by sea age, and smolts or parr.")
        raise MissingDataError(text, "estimates")


def _status_job(river: River) -> Job | None:
    try:
        status = river_status(river, stored_only)
    except FitNeeded as needed:
        return needed.job
    if status.attainment is None:
        raise MissingDataError(verdict_sentence(status), "fecundity", "limits")
    return None


def _limit_job(river: River) -> Job:
    return recruitment_job(river_pairs(river), RecruitmentModel())


def _hindcast_job(river: River) -> Job:
    return next(iter(hindcast_jobs(river, cuts=1).values()))


def _sensitivity_job(scope: str, river: River) -> Job:
    return study_job(river_pairs(river), RecruitmentModel(), scope)


# In the order in which results feed each other.
ANALYSES = {
    "adults": Analysis(partial(_stage_job, "adults"), N_("Adults")),
    "smolts": Analysis(partial(_stage_job, "smolts"), N_("Smolts")),
    "parr": Analysis(partial(_stage_job, "parr"), N_("Parr")),
    "return_rates": Analysis(_require_return_rates, N_("Return rates")),
    "status": Analysis(_status_job, N_("Status against the limit")),
    "limit": Analysis(_limit_job, N_("Stock-recruitment and conservation limit"), "always"),
    "life_cycle": Analysis(scenario_job, N_("Scenarios"), "once_used"),  # it takes minutes
    "hindcast": Analysis(_hindcast_job, refitted="on_request"),
    "screening": Analysis(partial(_sensitivity_job, "screening"), refitted="on_request"),
    "grid": Analysis(partial(_sensitivity_job, "full"), refitted="on_request"),
}
FITTED = tuple(step for step, x in ANALYSES.items() if x.refitted)
ROUTINE = tuple(step for step in FITTED if ANALYSES[step].refitted != "on_request")


def routine_jobs(river: River) -> Iterator[tuple[str, Job]]:
    """The fits that the river's pages ask for after its counts, as far as its data allow."""
    for step in ROUTINE:
        with suppress(InputError):
            if job := ANALYSES[step].job(river):
                yield step, job
