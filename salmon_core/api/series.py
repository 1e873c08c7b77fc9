"""The rivers and their abundance."""

from typing import TypedDict

from salmon_core.abundance.estimates import require_stage
from salmon_core.api.result import Result, records
from salmon_core.locale import _
from salmon_core.reports.abundance import abundance_sentence
from salmon_core.reports.provenance import provenance
from salmon_core.store.rivers import all_rivers, load_river
from salmon_core.summaries import Summary


class RiverEntry(TypedDict):
    name: str
    source: str
    last_year: int | None
    data_version: int


class Rivers(TypedDict):
    rivers: list[RiverEntry]


class AbundanceRow(Summary):
    year: int
    group: str
    basis: str
    surveyed: bool
    source: str


class Abundance(Result):
    river: str
    stage: str
    data_version: int
    rows: list[AbundanceRow]


def rivers() -> Rivers:
    """The rivers on this installation."""
    return Rivers(
        rivers=[
            RiverEntry(
                name=river.name,
                source=river.settings.source,
                last_year=river.last_year,
                data_version=river.version,
            )
            for river in all_rivers()
        ]
    )


def abundance(river: str, stage: str = "adults", *, refit: bool = False) -> Abundance:
    """Yearly numbers of a stage. Estimates on file involve no fit, so `refit` leaves them be."""
    found = load_river(river)
    table = require_stage(found, stage)
    return Abundance(
        river=found.name,
        stage=stage,
        data_version=found.version,
        rows=records(table),
        answer=abundance_sentence(found.name, stage, table),
        warnings=list(filter(None, [found.settings.caution])),
        notes=[provenance(found, _("Published or imported estimates, not fitted here."))],
    )
