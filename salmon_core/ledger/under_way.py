"""What one fish on record stands for, in a season that the ledger does not hold yet."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.ledger.assumptions import Assumption, assumed, drawn, once_each
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.estimates import GROUPS
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF

_USUAL_YEARS = 3
_ROWS: dict[str, tuple[str, str, dict[str, str]]] = {
    "estimated_run": ("estimates", "median", {"stage": "adults"}),
    "counter": ("counts", "fish", {"stage": "adults", "event": "passed"}),
    "catch": ("fishery", "rod_total", {}),
}


@dataclass(frozen=True, eq=False)
class UsualSeason:
    river: River  # with that season entered
    run_per_fish: dict[str, Floats]  # draws, for all the fish and for any sea ages
    used: list[Assumption]


@lru_cache(maxsize=16)
def usual_season(river: River, year: int, kind: str, otherwise: float) -> UsualSeason:
    """Enter a usual figure of this `kind` for the year, and read what the ledger makes of it.

    It is the mean of the last such years, or `otherwise` if the river has none.
    """
    book, fish = ledger(river), {"all": otherwise}
    if rows := [at for at, x in enumerate(book.evidence.values()) if x == kind][-_USUAL_YEARS:]:
        fish = {
            name: max(round(book.counted[name][rows][has[rows]].mean()), 1)
            for name, has in book.classes.items()
            if has[rows[-1]]
        }
    name, column, what = _ROWS[kind]
    new = pd.DataFrame([{"year": year, "group": x, column: n, **what} for x, n in fish.items()])
    stored = river.stored_table(name)
    if kind == "counter" and "barriers" not in river.tables:  # an only counter is the entry
        places = set(stored.query("event == 'passed' and stage == 'adults'")["place"])
        new["place"] = places.pop() if len(places) == 1 else ""
    table = pd.concat([stored, TABLES[name].conform(new)], ignore_index=True)
    entered = River(river.name, {**river.tables, name: table}, fitted=river.fitted)
    book, found = ledger(entered), {}
    for group in GROUPS:
        seen = sum(n for x, n in fish.items() if group in ("all", SEA_AGE_OF.get(x, x)))
        if seen and len(run := book.series("run", group).during([year])):
            found[group] = run.draws[0].astype(float) / seen
    return UsualSeason(entered, found, once_each(book.used.get(year, [])))


def caught_per_declared(river: River, year: int, group: str) -> Floats:
    return 1 / np.ravel(drawn(assumed(river, "declared_share", group), np.array([year])))
