"""Scenarios, and what the life cycle says of a river's past."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import TypedDict, cast

import pandas as pd

from salmon_core.abundance.fitted import surveyed_river
from salmon_core.abundance.provenance import river_warnings
from salmon_core.api.result import Result, records
from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.summaries import Summary
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.language import _
from salmon_core.lifecycle import hindcast as hindcasts
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.basis import Basis, obtain_model
from salmon_core.lifecycle.exploration import least_sufficient, movable
from salmon_core.lifecycle.levers import baseline, resolve
from salmon_core.lifecycle.saved.projections import save_scenario
from salmon_core.lifecycle.status import river_indicators
from salmon_core.status import indicator_wording as indicator_words


class ProjectedYear(Summary):
    year: int
    p_below: float


class Modelled(Result):
    river: str
    data_version: int
    converged: bool | None  # None where nothing was fitted


class Projection(Modelled):
    basis: str
    years: list[ProjectedYear]
    median_returns: float
    by_zone: list[dict[str, float | str]]
    by_origin: list[dict[str, float | str]]
    enough: float | None
    saved_as: str | None  # a name that was taken gets a number


class LeverEntry(TypedDict):
    key: str
    title: str
    low: float
    high: float
    default: float | None
    assumption: bool


class Levers(TypedDict):
    river: str
    levers: list[LeverEntry]


class IndicatorEntry(TypedDict):
    value: float | None
    threshold: float
    verdict: str
    first_year: int | None
    last_year: int | None
    p_met: float | None
    by_tolerated_risk: dict[str, float]


class Status(Modelled):
    indicators: dict[str, IndicatorEntry]


class HindcastYear(Summary):
    year: int
    observed: float | None
    naive: float


class Hindcast(Modelled):
    years: list[HindcastYear]
    coverage: float
    error: float
    naive_error: float


def project(
    river: str,
    *,
    stocking: float | None = None,
    passage: float | Mapping[str, float] | None = None,
    survival: float | None = None,
    levers: Mapping[str, float] | None = None,
    years: int = 20,
    below: float = 500,
    solve: str | None = None,
    risk: float = 0.25,
    save_as: str | None = None,
    note: str = "",
    refit: bool = False,
) -> Projection:
    """Adult returns under a scenario. What is not given continues today's management.

    `passage` may map barriers' names to their values. `levers` sets any other lever by its key.
    `solve` names a lever, whose smallest value that keeps the last year's risk under `risk` is
    returned as `enough`. `save_as` stores the scenario, with its `note`.
    """
    check_range("below", below, 0, 1e9)
    check_range("risk", risk, 0, 1)
    found = surveyed_river(river)
    model, fit = obtain_model(found, refit)
    shares = passage if isinstance(passage, Mapping) else {"": passage}
    given = {f"passage:{name}" if name else "passage": share for name, share in shares.items()}
    known = model.levers()
    scenario = resolve(
        known, {"stocking": stocking, "survival": survival, **given, **(levers or {})}
    )
    usual = baseline(known, scenario)
    chosen, today = model.project(scenario, years), model.project(usual, years)
    answer, enough = words.scenario_sentence(chosen, today, scenario == usual), None
    notes = [words.risk_sentence(chosen, today, below)]
    given_levers = scenario
    if solve is not None:
        choices = {lever.key: lever for lever in movable(model, scenario)}
        check_choice("solve", solve, choices)
        solved = least_sufficient(model, scenario, choices[solve], below, risk, years)
        answer = words.enough_sentence(choices[solve], solved, below, risk, int(chosen.years[-1]))
        enough, scenario = solved.value, {**scenario, solve: choices[solve].high}
    if save_as is not None:
        save_as = save_scenario(Basis(found, fit), given_levers, save_as, note, years).name
        notes.append(_("Saved as “{name}”.", name=save_as))
    return Projection(
        river=found.name,
        data_version=found.version,
        converged=_converged(fit),
        basis="fitted" if fit else "rebuilt",
        years=records(words.yearly_table(chosen, below)),
        median_returns=chosen.settled_median,
        by_zone=records(
            pd.concat(words.by_zone(chosen, model.zones), names=["zone"]).reset_index()
        ),
        by_origin=records(pd.concat(words.by_origin(chosen), names=["origin"]).reset_index()),
        enough=enough,
        saved_as=save_as,
        answer=answer,
        warnings=river_warnings(found, fit) + words.scenario_warnings(model, scenario),
        notes=[
            *notes,
            *model.remarks(scenario),
            words.basis_sentence(found, fit),
        ],
    )


def levers(river: str) -> Levers:
    """Every lever that the river's scenarios take."""
    found = surveyed_river(river)
    entries = [
        LeverEntry(
            key=x.key,
            title=x.title,
            low=x.low,
            high=x.high,
            default=x.default,
            assumption=x.section == "assumption",
        )
        for x in obtain_model(found)[0].levers()
    ]
    return Levers(river=found.name, levers=entries)


def status(river: str, *, refit: bool = False) -> Status:
    """The four indicators of the Loire's management plan, for any river with a life cycle."""
    found = surveyed_river(river)
    fit = obtain_model(found, refit)[1]
    indicators = river_indicators(found, fit)
    lines = [
        f"{title} · {text}" for title, text in indicator_words.indicator_cells(indicators).items()
    ]
    return Status(
        river=found.name,
        data_version=found.version,
        converged=_converged(fit),
        indicators={
            name: cast(IndicatorEntry, asdict(value)) for name, value in indicators.items()
        },
        answer=indicator_words.status_sentence(found.name, indicators),
        warnings=river_warnings(found, fit),
        notes=[*lines, indicator_words.explanation(), words.basis_sentence(found, fit)],
    )


def hindcast(river: str, *, refit: bool = False) -> Hindcast:
    """Refit without the last five years, and forecast them."""
    found = surveyed_river(river)
    fit = obtain_fit(hindcasts.hindcast_job(found), refit)
    tested = hindcasts.hindcast(found, fit)
    return Hindcast(
        river=found.name,
        data_version=found.version,
        converged=_converged(fit),
        years=records(tested.table.reset_index()),
        coverage=tested.covered() / len(tested.checked),
        error=tested.error(),
        naive_error=tested.error("naive"),
        answer=words.hindcast_sentence(tested),
        warnings=river_warnings(found, fit),
        notes=[words.basis_sentence(found, fit)],
    )


def _converged(fit: Fit | None) -> bool | None:
    return fit.convergence.converged if fit else None
