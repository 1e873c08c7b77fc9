"""Why a grade moved: last round's inputs give way to this round's, one at a time.

The ledger draws the same random numbers for each, so a step's effect is its own, and the steps add
up to the change.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.common.series import Series
from salmon_core.ledger import Range
from salmon_core.recruitment.in_force import LimitInForce, limit_by_year
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import RiverStatus, status_against
from salmon_core.status.rounds.entries import Entry, Part, Previous
from salmon_core.status.schemes.statistics import Score, score, window_of

_TABLES = {
    "assumptions": ("assumptions", "fecundity"),
    "limit": ("limits", "adopted_limit", "habitat"),
}
# The tables that give a year its fish. Dated rows reach the ledger through them.
_EVIDENCE = ("estimates", "draws", "stock_recruitment", "trapping", "fishery", "counts", "redds")
_NEGLIGIBLE = 0.005
Step = tuple[str, list[int], Score | None]  # a cause, its years, and the score after it


def limit_record(limit: LimitInForce | None) -> dict[str, Any] | None:
    """Enough to judge by it again, when the fit that it came from is gone."""
    if limit is None:
        return None
    return {
        "basis": limit.basis,
        "value": float(limit.value),
        "unit": limit.unit,
        "latitude": limit.latitude,
        "relative_range": limit.relative_range and list(limit.relative_range),
        "spawners": limit.equivalents.spawners,
    }


def previous_round(now: RiverStatus, year: int, closed: tuple[Entry, River] | None) -> Previous:
    """With no closed round, last year's is worked out from today's data and scheme."""
    if closed:
        entry, then = closed[0], closed[0].grading
        found = Previous(entry.year, entry.grade_name, then.verdict, then.chance, then.share, True)
        found = replace(found, was_overridden=entry.is_overridden)
    else:
        before = now.up_to(year - 1)
        found = Previous(
            year - 1, before.grade.name if before.grade else None, before.verdict,
            before.p_above, before.score.share if before.score else None, False,
        )  # fmt: skip
    if not now.score:
        return replace(found, cause="no_grade")
    if found.chance is None or found.share is None:
        return replace(found, cause="first_grade")
    start = Score(found.chance, found.share)
    steps = [*(_revisions(now, *closed) if closed else ()), *_years_passing(now, found.year)]
    found = replace(found, parts=_parts(start, steps), by_share=_share_decides(now, start))
    return replace(found, cause=_cause(found, now, closed[0] if closed else None))


def _revisions(now: RiverStatus, entry: Entry, old: River) -> Iterator[Step]:
    """What has changed about the years that the closed round judged."""
    then, new = entry.grading, now.river
    assert now.limit and then.limit
    differs = {
        "data": _differ(old, new, _EVIDENCE, entry.year),
        "assumptions": _differ(old, new, _TABLES["assumptions"], entry.year),
        "limit": _differ(old, new, _TABLES["limit"], entry.year)
        or {**then.limit, "spawners": 0} != {**(limit_record(now.limit) or {}), "spawners": 0},
    }
    causes = [cause for cause, has_changed in differs.items() if has_changed]
    # With nothing revised, a new year may still teach rates to the earlier ones.
    causes = causes or ["new_year" if (now.year or 0) > entry.year else "method"]
    for at, cause in enumerate(causes):
        to_come = causes[at + 1 :]
        as_before = {name for later in to_come for name in _TABLES[later]}
        tables = {name: x for name, x in new.tables.items() if name not in as_before}
        tables |= {name: x for name, x in old.tables.items() if name in as_before}
        river = replace(new, tables=tables, stored=None) if to_come else new
        limit = _as_recorded(now.limit, then.limit) if "limit" in to_come else now.limit
        yield cause, [], status_against(river, limit, then.scheme).up_to(entry.year).score
    if then.scheme != now.scheme:
        yield "scheme", [], now.up_to(entry.year).score


def _years_passing(now: RiverStatus, last_round: int) -> Iterator[Step]:
    before, after = window_of(now.judged, now.scheme, last_round), now.window
    if left := np.setdiff1d(before.years, after.years).tolist():
        yield "year_left", left, score(before.during(after.years), now.scheme)
    added = after.years > last_round
    if (at_old_limit := _at_the_limit_of(last_round, now, after)) is not after:
        yield "new_year", after.years[added].tolist(), score(at_old_limit, now.scheme)
        yield "limit", [], now.score
    else:
        yield "new_year", after.years[added].tolist(), now.score


def _at_the_limit_of(year: int, now: RiverStatus, window: Series) -> Series:
    """The years since, as if an official limit had not been revised for them."""
    assert now.limit
    *own, old = limit_by_year(now.river, now.limit, np.append(window.years, year))
    ratios = np.where(window.years > year, np.divide(own, old), 1)
    is_revised = np.isfinite(old) and not np.allclose(ratios, 1)
    return window.scaled(ratios) if is_revised and now.scheme.statistic != "surplus" else window


def _parts(start: Score, steps: list[Step]) -> list[Part]:
    """A step that leaves too few years for a score passes its effect to the next."""
    found: dict[str, Part] = {}
    for cause, years, after in steps:
        if after:
            own = found.get(cause, Part(cause, [], 0, 0))
            chance, share = after.chance - start.chance, after.share - start.share
            found[cause] = Part(cause, own.years + years, own.chance + chance, own.share + share)
            start = after
    return [part for part in found.values() if part.chance or part.share or part.years]


def _share_decides(now: RiverStatus, before: Score) -> bool:
    assert now.score
    with_old_share = now.scheme.grade(now.score.chance, before.share)
    return with_old_share != now.grade or abs(now.score.chance - before.chance) < _NEGLIGIBLE


def _cause(found: Previous, now: RiverStatus, closed: Entry | None) -> str:
    assert found.chance is not None and found.share is not None
    if closed and now.grade and now.grade.name != found.grade:
        # Other cut-offs, or an editor's word, move a grade and leave both numbers as they were.
        if closed.grading.grade and closed.grading.grade.name == now.grade.name:
            return "editor"
        if now.scheme.grade(found.chance, found.share).name == now.grade.name:
            return "scheme"
    # Of the parts that pull the way that the total went.
    effects = {x.cause: x.share if found.by_share else x.chance for x in found.parts}
    way = 1 if sum(effects.values()) >= 0 else -1
    if any(abs(x) >= _NEGLIGIBLE for x in effects.values()):
        return max(effects, key=lambda cause: way * effects[cause])
    return "" if (now.year or 0) > found.year else "no_new_year"


def _differ(old: River, new: River, tables: tuple[str, ...], last_year: int) -> bool:
    def rows(river: River, name: str) -> pd.DataFrame:
        table = river.table(name)
        return (
            table[table["year"] <= last_year].reset_index(drop=True) if "year" in table else table
        )

    return any(
        not rows(old, name).equals(rows(new, name))
        for name in tables
        if old.tables.get(name) is not new.tables.get(name)
    )


def _as_recorded(limit: LimitInForce, record: dict[str, Any]) -> LimitInForce:
    ends = record["relative_range"]
    kept = {name: record[name] for name in ("basis", "value", "unit", "latitude")}
    return replace(limit, **kept, relative_range=Range(*ends) if ends else None)
