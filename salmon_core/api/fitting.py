"""Fitting many rivers at once."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TypedDict, cast

from salmon_core.api.result import Result
from salmon_core.language import _
from salmon_core.workflow.analyses import ROUTINE
from salmon_core.workflow.batch import fit_rivers


class FitEntry(TypedDict):
    river: str
    step: str
    key: str
    converged: bool
    error: str | None


class Fitted(Result):
    fits: list[FitEntry]


def fit(
    rivers: Sequence[str] = (),
    *,
    analyses: Sequence[str] | None = None,
    scheduler: str | None = None,
    refit: bool = False,
) -> Fitted:
    """Fit the counts of many rivers, then their analyses. A failure stops nothing else.

    Args:
        rivers: Their names. Without any, every river.
        analyses: Any of `limit`, `life_cycle`, `hindcast`, `screening` and `grid`. By default, the
            first two.
        scheduler: The address of a Dask cluster to fit on, in place of this machine.
        refit: Fit again, ignoring stored fits.

    Example:
        >>> [(fit["step"], fit["converged"]) for fit in api.fit(["Oir"])["fits"]]
        [('smolts', True), ('limit', True), ('life_cycle', True)]
    """
    names = [rivers] if isinstance(rivers, str) else rivers
    outcomes, notes = fit_rivers(names, analyses or ROUTINE, scheduler, refit)
    entries = [cast(FitEntry, asdict(outcome)) for outcome in outcomes]
    doubtful = [entry for entry in entries if not entry["converged"]]
    return Fitted(
        fits=entries,
        answer=_(
            "Fits that converged: {count} of {total}.",
            count=len(entries) - len(doubtful),
            total=len(entries),
        ),
        warnings=[
            f"{x['river']}, {x['step']} – {x['error'] or _('It did not converge.')}"
            for x in doubtful
        ],
        notes=notes,
    )
