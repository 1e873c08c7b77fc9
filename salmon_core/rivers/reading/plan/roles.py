"""Columns that hold no fish, but decide how rows are put together. Nothing is summed in silence."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import numpy as np

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.parts import SUMMED_COLUMNS, Plan
from salmon_core.rivers.reading.plan.selection import holds_a_catch
from salmon_core.rivers.reading.plan.series import names_nets
from salmon_core.rivers.reading.plan.subtotals import without_subtotals
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped, each, text_of, where
from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.reading.words.meanings import has_word, is_one_of, meaning_of
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.numbers import is_missing

_SHEET = ("sheet", "feuille")  # stands for the sheets' names, as if they were a column
_MOST_VALUES = 200  # more are remarks, not places or methods
# Fish of every sex or age belong in their day's total.
_OF_A_FISH = (
    *YEAR_ROLES,
    "date",
    "week",
    "month",
    "sex",
    "origin",
    "group",
    "age",
    "stage",
    "fish",
)


def is_sheet(header: str) -> bool:
    return fold(header) in _SHEET


def with_roles(sheet: Shaped, options: ReadOptions) -> Shaped:
    for at in sheet.free:
        if fold(sheet.headers[at]) not in options.chosen and _is_serial(sheet, at):
            sheet = sheet.spending(at, "serial")
    summed = [at for at in sheet.free if sheet.roles[at] == "sum"]
    if (counters := _counters_side_by_side(sheet, options)) is not None:
        summed.append(counters)
        if len(numbers := sheet.distinct(counters)) > 1:
            text = _(
                "{names} are taken as counters side by side, and added up. If a fish may pass "
                "several, they are separate stations.",
                names=listed(numbers),
            )
            sheet = replace(
                sheet, notes=(*sheet.notes, sheet.problem(text, position=counters, asks="site"))
            )
    beats = _beats(sheet)
    for at in (*summed, *beats):
        sheet = without_subtotals(sheet, at)
    if anglers := _anglers(sheet, options):
        summed += [*beats, *anglers]
        text = _(
            "Each angler's catch is kept apart and added up, so a later file may add another's."
        )
        sheet = sheet.noting(text, position=anglers[0])
    names = [each(sheet.cells[at], text_of) for at in summed]
    for header, role in options.chosen.items():
        if is_sheet(header) and header not in map(fold, sheet.headers):
            names += [sheet.name] * (role == "sum")
            sheet = sheet if role == "sum" else _with_its_name(sheet, role)
    if not names:
        return sheet
    # A column of gears must still tell the nets' rows from the rods'.
    spent = [at for at in summed if not names_nets(sheet, at)]
    sheet = replace(sheet, spent={**sheet.spent, **dict.fromkeys(spent, "sum")})
    header = ", ".join(sheet.headers[at] for at in summed) or _("name of the sheet")
    return sheet.with_column(
        "piece", header, reduce(np.add, [x + " " for x in names]) if names[1:] else names[0]
    )


def _beats(sheet: Shaped) -> list[int]:
    """The places of a rod catch, which add up without a question."""
    places = [x for x in sheet.free if sheet.roles[x] in ("zone", "site") and sheet.holds_text(x)]
    return places[:1] if holds_a_catch(sheet) else []


def _anglers(sheet: Shaped, options: ReadOptions) -> list[int]:
    return [
        at
        for at in sheet.free
        if sheet.is_dated
        and is_one_of(sheet.headers[at], lexicon.ANGLERS)
        and fold(sheet.headers[at]) not in options.chosen
        and sheet.holds_text(at)
    ]


def _with_its_name(sheet: Shaped, role: str) -> Shaped:
    made = sheet.with_column(role, _("name of the sheet"), sheet.name)
    return (
        made
        if role == "river"
        else replace(
            made, named=sheet.named, roles=(*sheet.roles, "site" if role == "station" else role)
        )
    )


def _is_serial(sheet: Shaped, position: int) -> bool:
    """1, 2, 3 under a header such as "No.", perhaps starting again each year."""
    if not is_one_of(sheet.headers[position], lexicon.SERIALS) or len(sheet.cells) < 3:
        return False
    numbers = sheet.rough_numbers(position)
    rises, restarts = np.diff(numbers) == 1, numbers[1:] == 1
    others = [at for at in sheet.free if at != position and sheet.holds_numbers(at)]
    has_company = any(sheet.roles[at] == "fish" or not sheet.roles[at] for at in others)
    return bool(
        rises.mean() > 0.5 and (rises | restarts).mean() > 0.9 and (has_company or rises.sum() > 9)
    )


def _counters_side_by_side(sheet: Shaped, options: ReadOptions) -> int | None:
    """A column "Counter" that names a dam's counters by number, beside a column of their fish."""
    named = [at for at in sheet.free if is_one_of(sheet.headers[at], lexicon.SIDE_BY_SIDE)]
    if not (named and sheet.is_dated) or fold(sheet.headers[named[0]]) in options.chosen:
        return None
    has_fish = any(
        meaning_of(sheet.headers[at]).is_bare_number and sheet.holds_numbers(at)
        for at in sheet.free
    )
    few = len(sheet.sample(named[0])) <= min(4, len(sheet.cells) / 2)
    return named[0] if has_fish and few and sheet.holds_numbers(named[0]) else None


def unexplained(sheet: Shaped, plan: Plan) -> Iterator[Problem]:
    """A question for each column that tells apart rows which would be added together."""
    parts = [part for part in plan.parts if part.adds_up]
    if not (sheet.is_dated and parts and len(sheet.cells)):
        return
    values = {at for part in parts for name, at in part.positions.items() if name in SUMMED_COLUMNS}
    keys = {
        at
        for part in parts
        for name, at in part.positions.items()
        if name in (*part.table.key, "piece")
    }
    keys |= {at for name, at in sheet.named.items() if name in ("river", "piece")}
    labels = plan.used - {at for part in plan.parts for at in part.positions.values()}
    counts_rows = "value" in sheet.named and sheet.named["value"] not in {
        *sheet.whole,
        *sheet.sources,
    }
    for at in (
        at
        for at in sheet.free
        if at not in keys | labels | values and sheet.roles[at] not in _OF_A_FISH
    ):
        header, names = sheet.headers[at], sheet.sample(at)
        is_place = sheet.roles[at] in ("site", "zone", "river") or has_word(header, lexicon.PLACES)
        if counts_rows:  # an angler's pool is no station
            is_place = has_word(header, lexicon.PLACES)
        is_name = not sheet.holds_numbers(at) or (
            is_place and not meaning_of(header).has_subject and at not in plan.used
        )
        is_aside = has_word(header, lexicon.ASIDES) or all(
            is_one_of(text_of(x), lexicon.ROD_GEARS) for x in names
        )
        if (
            is_aside
            or not is_name
            or not 1 < len(names) < _MOST_VALUES
            or (counts_rows and not is_place)
        ):
            continue
        rows = sheet.cells[~where(sheet.cells[at], is_missing)]
        together = (
            rows[[*keys, *labels, *["day"] * (not is_place)]].assign(own=rows[at]).drop_duplicates()
        )
        if together.duplicated(list(together.columns[:-1])).any():
            text = _(
                "Rows would be added together across this column: {values}.", values=listed(names)
            )
            yield sheet.problem(text, position=at, asks=likely_role(sheet, at))


def likely_role(sheet: Shaped, position: int) -> str:
    """The same fish may pass two stations, but not two ladders."""
    return (
        "site"
        if sheet.roles[position] == "site"
        or has_word(sheet.headers[position], "site, station, trap, piège")
        else "sum"
    )
