"""The one place where fish are counted: each year's run, its removals, its spawners and its eggs.

Nothing here is fitted; it is all drawn. Other folders take what they need from this module.

`catches`, `evidence` and `estimates` read the river's tables, and `assumptions` and `catch_rate`
give its rates. `drawing` turns them into a `book.Ledger`. `eggs` and `present` follow from that.
"""

from salmon_core.ledger.assumptions import (
    EGGS_PER_KG,
    WARM_RELEASE_DEATHS,
    Assumption,
    Range,
    drawn_once,
    once_each,
    scores,
)
from salmon_core.ledger.book import Ledger
from salmon_core.ledger.drawing import ledger
from salmon_core.ledger.eggs import eggs_laid, eggs_per_spawner, own_eggs
from salmon_core.ledger.estimates import GROUPS, SEA_AGES
from salmon_core.ledger.fishing import Fishing
from salmon_core.ledger.present import CORRECTIONS, Today, today, with_eggs
from salmon_core.ledger.stages import stage_series
from salmon_core.ledger.under_way import caught_per_declared, usual_season

__all__ = [
    "CORRECTIONS",
    "EGGS_PER_KG",
    "GROUPS",
    "SEA_AGES",
    "WARM_RELEASE_DEATHS",
    "Assumption",
    "Fishing",
    "Ledger",
    "Range",
    "Today",
    "caught_per_declared",
    "drawn_once",
    "eggs_laid",
    "eggs_per_spawner",
    "ledger",
    "once_each",
    "own_eggs",
    "scores",
    "stage_series",
    "today",
    "usual_season",
    "with_eggs",
]  # fmt: skip
