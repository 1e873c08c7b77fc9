"""Scenarios, and what the life cycle says of a river's past."""

from collections.abc import Mapping
from typing import TypedDict

import pandas as pd

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import (
    CostEntry,
    DifferenceEntry,
    LimitEntry,
    Modelled,
    cost_entry,
    difference_entry,
    limit_entry,
    modelled,
    records,
)
from salmon_core.common.checks import check_range
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import _
from salmon_core.lifecycle import answer as answers
from salmon_core.lifecycle.saved.answer import save_scenario
from salmon_core.lifecycle.section import (
    enough_section,
    helping_section,
    hindcast_section,
    scenario_section,
)


class ProjectedYear(Summary):
    year: int
    p_below: float
    p_few: float  # of under 20 adults
    caught: float | None  # by rod, from the median run


class Projection(Modelled):
    basis: str
    limit_in_force: LimitEntry | None
    below: float  # the returns that `p_below` refers to
    years: list[ProjectedYear]
    median_returns: float
    median_catch: float | None
    median_killed: float | None
    difference: DifferenceEntry | None  # from today's management
    cost: CostEntry | None
    by_zone: list[dict[str, float | str]]
    by_origin: list[dict[str, float | str]]
    enough: float | None
    saved_as: str | None  # a name that was taken gets a number


class HelpEntry(TypedDict):
    name: str
    levers: dict[str, float]
    difference: DifferenceEntry | None  # from today's management
    cost: CostEntry | None


class Helps(Modelled):
    limit_in_force: LimitEntry | None
    actions: list[HelpEntry]  # those that gain most adults first


class LeverEntry(TypedDict):
    key: str
    title: str
    low: float
    high: float
    default: float | None
    assumption: bool
    presets: dict[str, float]


class Levers(TypedDict):
    river: str
    levers: list[LeverEntry]


class HindcastYear(Summary):
    year: int
    observed: float | None
    naive: float


class Score(TypedDict):
    years: list[HindcastYear]
    coverage: float
    error: float
    naive_error: float


class Hindcast(Modelled, Score):
    """Its own score is that of the latest cut."""

    overall: Score
    cuts: dict[str, Score]  # by the last year fitted


def project(
    river: str,
    *,
    stocking: float | None = None,
    passage: float | Mapping[str, float] | None = None,
    survival: float | None = None,
    levers: Mapping[str, float] | None = None,
    years: int = 20,
    below: float | None = None,
    solve: str | None = None,
    risk: float = 0.25,
    save_as: str | None = None,
    note: str = "",
    refit: bool = False,
) -> Projection:
    """Adult returns under a scenario. Whatever is not given continues today's management.

    Args:
        river: A stored river's name. Case and accents are ignored.
        stocking: A share of the recent stocking, from 0 to 2; where there is none, fry a year.
        passage: The share of the main dam's effect that is removed, or a share for each barrier's
            name.
        survival: The share of the past decline in survival that is recovered.
        levers: Any other lever or assumption, by the key that `levers` lists.
        years: How many to project.
        below: Give the risk of fewer adults than this, in place of the river's limit.
        solve: A lever's key. `enough` is then its smallest value (for `catch_rate`, its largest)
            that keeps the last year's risk under `risk`.
        risk: The accepted risk, for `solve`.
        save_as: Store the scenario under this name.
        note: A note to store with it.
        refit: Fit again, ignoring stored fits.

    Example:
        >>> with_dam = api.project("Allier", stocking=0)
        >>> without = api.project("Allier", stocking=0, passage=1)
        >>> without["median_returns"] > with_dam["median_returns"]
        True
    """
    basis = answers.scenario_basis(surveyed_river(river), waiting(refit))
    shares = passage if isinstance(passage, Mapping) else {"": passage}
    dams = {f"passage:{name}" if name else "passage": share for name, share in shares.items()}
    given = {"stocking": stocking, "survival": survival, **dams, **(levers or {})}
    check_range("risk", risk, 0, 1)
    found = answers.project(basis, given, years, below)
    sufficient = None if solve is None else answers.how_much(found, solve, risk)
    if save_as is not None:
        save_as = save_scenario(basis, found.scenario, save_as, note, years).name
    saved = _("Saved as “{name}”.", name=save_as) if save_as else ""
    section = enough_section(found, sufficient) if sufficient else scenario_section(found)
    return Projection(
        basis="fitted" if basis.fit else "rebuilt",
        limit_in_force=limit_entry(basis.limit),
        below=found.threshold.needed(found.chosen),
        years=records(found.yearly),
        median_returns=found.chosen.settled_median,
        median_catch=found.chosen.typical_catch,
        median_killed=found.chosen.typical_kill,
        difference=difference_entry(None if found.unchanged else found.difference),
        cost=cost_entry(found.cost),
        by_zone=records(pd.concat(found.by_zone, names=["zone"]).reset_index()),
        by_origin=records(pd.concat(found.by_origin, names=["origin"]).reset_index()),
        enough=sufficient.found.value if sufficient else None,
        saved_as=save_as,
        **modelled(section, basis.river, basis.fit, saved),
    )


def what_helps(
    river: str, *, levers: Mapping[str, float] | None = None, below: float | None = None
) -> Helps:
    """Each action that the river allows, taken alone, from the most adults gained to the fewest.

    Args:
        river: A stored river's name. Case and accents are ignored.
        levers: Assumptions and prices, by the key that `levers` lists.
        below: Give the risk of fewer adults than this, in place of the river's limit.

    Example:
        >>> api.what_helps("Allier")["actions"][-1]["levers"]
        {'stocking': 0}
    """
    basis = answers.scenario_basis(surveyed_river(river), waiting())
    found = answers.project(basis, levers or {}, below=below)
    actions = [
        HelpEntry(
            name=name,
            levers=dict(x.scenario),
            difference=difference_entry(x.difference),
            cost=cost_entry(x.cost),
        )
        for name, x in found.actions.items()
    ]
    return Helps(
        limit_in_force=limit_entry(basis.limit),
        actions=actions,
        **modelled(helping_section(found), basis.river, basis.fit),
    )


def levers(river: str) -> Levers:
    """Every lever that the river's scenarios take, with its range and today's value.

    Args:
        river: A stored river's name. Case and accents are ignored.

    Example:
        >>> stocking = api.levers("Allier")["levers"][0]
        >>> stocking["key"], stocking["default"], stocking["high"]
        ('stocking', 1, 2.0)
    """
    found = surveyed_river(river)
    entries = [
        LeverEntry(
            key=x.key,
            title=x.title,
            low=x.low,
            high=x.high,
            default=x.default,
            assumption=x.section == "assumption",
            presets=dict(x.moves),
        )
        for x in answers.scenario_basis(found, waiting()).model.levers()
    ]
    return Levers(river=found.name, levers=entries)


def hindcast(river: str, *, refit: bool = False, cuts: int = answers.CUTS) -> Hindcast:
    """Refit the life cycle up to each of several years, and forecast the five that followed.

    Args:
        river: A stored river's name. Case and accents are ignored.
        refit: Fit again, ignoring stored fits.
        cuts: How many such years. Each takes a fit.

    Example:
        >>> list(api.hindcast("Nivelle", cuts=1)["cuts"])
        ['2002']
    """
    found = answers.hindcast(surveyed_river(river), waiting(refit), cuts)
    scores = {str(cut): _score(own) for cut, own in found.by_cut.items()}
    return Hindcast(
        **next(iter(scores.values())),
        overall=_score(found),
        cuts=scores,
        **modelled(hindcast_section(found), found.river, found.fit),
    )


def _score(found: answers.Hindcast) -> Score:
    return Score(
        years=records(found.table.droplevel("cut").reset_index()),
        coverage=found.coverage,
        error=found.error(),
        naive_error=found.error("naive"),
    )
