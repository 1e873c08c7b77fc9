"""A river against its limit."""

from dataclasses import asdict
from typing import TypedDict, cast

from salmon_core.abundance.fitted import surveyed_river
from salmon_core.api.result import Modelled, modelled
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language.told import told
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.wording import basis_sentence
from salmon_core.status.indicators import wording as indicator_words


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


def status(river: str, *, refit: bool = False) -> Status:
    """The four indicators of the Loire's management plan, for any river with a life cycle."""
    basis = scenario_basis(surveyed_river(river), waiting(refit))
    found = basis.indicators
    lines = [f"{title} · {text}" for title, text in indicator_words.indicator_cells(found).items()]
    words = told(
        indicator_words.status_sentence(basis.river.name, found),
        notes=[*lines, indicator_words.explanation(), basis_sentence(basis.river, basis.fit)],
    )
    return Status(
        indicators={name: cast(IndicatorEntry, asdict(value)) for name, value in found.items()},
        **modelled(words, basis.river, basis.fit),
    )
