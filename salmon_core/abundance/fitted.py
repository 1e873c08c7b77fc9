"""A river's fitted surveys, laid over its estimates on file so that every analysis uses them."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.abundance.surveys.parr_jobs import parr_job
from salmon_core.abundance.surveys.trap_jobs import trap_job
from salmon_core.common.errors import InputError
from salmon_core.common.series import DRAWS, EMPTY, Series
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ledger.estimates import SEA_AGES, Key, surveyed_series
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import load_river

# Life stage -> the survey that estimates it.
SURVEY_OF = {
    "adults": "adults",
    "spawners": "adults",
    "eggs": "adults",
    "smolts": "smolts",
    "parr": "parr",
}
SURVEYS = ("adults", "smolts", "parr")
LARGEST_GAP = 0.05


def survey_job(river: River, survey: str) -> Job | None:
    """None without counts; an error if they cannot be fitted."""
    return _survey_job(river.as_stored, survey)


@lru_cache(maxsize=128)
def _survey_job(river: River, survey: str) -> Job | None:
    return parr_job(river) if survey == "parr" else trap_job(river, survey)


def survey_jobs(river: River) -> dict[str, Job]:
    jobs: dict[str, Job] = {}
    if not {"trapping", "electrofishing"} & set(river.tables):
        return jobs
    for survey in SURVEYS:
        with suppress(InputError):
            if job := survey_job(river, survey):
                jobs[survey] = job
    return jobs


def survey_fits(river: River) -> dict[str, Fit | None]:
    """None for a survey whose latest counts have not been fitted."""
    return {survey: stored_fit(job.key) for survey, job in survey_jobs(river).items()}


def with_surveys(river: River, unconverged: bool = False) -> River:
    """Only stored fits pass on and, unless asked, only those that have converged."""
    fits = tuple(
        (survey, fit)
        for survey, fit in survey_fits(river).items()
        if fit and (unconverged or fit.convergence.converged)
    )
    return with_survey_fits(river.as_stored, fits) if fits else river.as_stored


def surveyed_river(name: str, surveys: tuple[str, ...] = SURVEYS) -> River:
    """The river by that name, after fitting any of these counts that are waiting."""
    river = load_river(name)
    for survey, job in survey_jobs(river).items():
        if survey in surveys:
            obtain_fit(job)
    return with_surveys(river)


@lru_cache(maxsize=32)
def with_survey_fits(river: River, fits: tuple[tuple[str, Fit], ...]) -> River:
    """The river with each survey's fitted numbers, in the years where those come first."""
    if not fits:
        return river
    fitted = {}
    for survey, fit in fits:
        yields = yields_to_file(river, survey, fit)
        for key, series in fitted_series(river, survey, fit).items():
            stage = "spawners" if key[0] in ("escapement", "females") else key[0]
            on_file = surveyed_series(river, stage, *key[1:]).years.tolist() if yields else []
            # Without a single station fished, a year's number is a prediction.
            left_out = [*on_file, *(fit.notes["hierarchy_only"] if survey == "parr" else [])]
            fitted[key] = series.where(~np.isin(series.years, left_out)).by_year()
    return replace(
        river, fitted=fitted, survey_fits={survey: fit.key for survey, fit in fits}, stored=river
    )


def yields_to_file(river: River, survey: str, fit: Fit) -> bool:
    """Whether the estimates on file come first. Parr totals hang on catchability, which other
    analysts model in other ways, so by default ours replace theirs only where the two agree."""
    if river.settings.preferred_series:
        return river.settings.preferred_series == "on_file"
    return survey == "parr" and abs(gap_to_file(river, survey, fit) or 0) > LARGEST_GAP


def gap_to_file(river: River, survey: str, fit: Fit) -> float | None:
    """The typical relative difference between our medians and those on file."""
    ours = fitted_series(river.as_stored, survey, fit).get((survey, "all", "all"), EMPTY)
    theirs = surveyed_series(river.as_stored, survey)
    years, mine, others = np.intersect1d(ours.years, theirs.years, return_indices=True)
    if not len(years):
        return None
    return float(np.median((ours.medians()[mine] + 1) / (theirs.medians()[others] + 1)) - 1)


@lru_cache(maxsize=32)
def fitted_series(river: River, survey: str, fit: Fit) -> dict[Key, Series]:
    """For the ledger, `escapement` is the adults that would spawn if anglers killed none."""
    after = {"adults": "escapement", "smolts": "smolts_leaving"}.get(survey, "")
    found: dict[Key, Series] = {}
    for name, stage, origin in (
        ("total", survey, "all"),
        ("escapement", after, "all"),
        ("females", "females", "all"),
        ("wild", survey, "wild"),
    ):
        if name in fit.posterior:
            by_group = _by_group(fit, name, _rod_catch(river, fit) if stage == "escapement" else 0)
            found |= {(stage, group, origin): series for group, series in by_group.items()}
    return found


def as_fitted(river: River, survey: str, fit: Fit) -> River:
    """With that fit in every year that it has, whatever is on file."""
    return _as_fitted(river.as_stored, survey, fit)


@lru_cache(maxsize=8)
def _as_fitted(river: River, survey: str, fit: Fit) -> River:
    fitted = {key: x.by_year() for key, x in fitted_series(river, survey, fit).items()}
    tables = {name: x for name, x in river.tables.items() if name not in ("estimates", "draws")}
    return replace(river, tables=tables, fitted=fitted, stored=river)


def _rod_catch(river: River, fit: Fit) -> Floats:
    """By year and group, the fish that the survey's own model took to be killed by anglers."""
    job, labels = survey_job(river, "adults"), [fit.notes["years"], fit.notes["groups"]]
    if not job or job.model != "trap_and_fishery":
        return np.zeros([*map(len, labels)])
    rows = pd.DataFrame(job.data["rows"]).set_index(["year", "group"])
    caught = rows["rod_total"].fillna(rows[["rod_marked", "rod_unmarked"]].sum(axis=1))
    return caught.unstack().reindex(index=labels[0], columns=labels[1]).fillna(0).to_numpy()


def _by_group(fit: Fit, name: str, added: Floats | float) -> dict[str, Series]:
    draws, years = fit.draws(name) + added, np.array(fit.notes["years"])
    draws = draws[np.arange(DRAWS) * len(draws) // DRAWS]
    groups = {
        group: Series(years, draws[..., column].T).where(np.isfinite(draws[0, :, column]))
        for column, group in enumerate(fit.notes["groups"])
    }
    return {"all": groups["1SW"] + groups["MSW"], **groups} if {*SEA_AGES} <= {*groups} else groups
