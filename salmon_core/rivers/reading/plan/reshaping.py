"""Sheets whose rows are not a table's rows: a fish, a pass or a dam each, or many rivers."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, listed
from salmon_core.rivers.reading.table.shaped import (
    YEAR_ROLES,
    Shaped,
    each,
    rough_number,
    text_of,
    where,
)
from salmon_core.rivers.reading.words.headers import is_known, match_rank
from salmon_core.rivers.reading.words.lexicon import ROLES
from salmon_core.rivers.reading.words.meanings import meaning_of, role_of
from salmon_core.rivers.schema.catalogue import BARRIERS
from salmon_core.rivers.schema.field_tables import ELECTROFISHING
from salmon_core.rivers.schema.names import fold, quote
from salmon_core.rivers.schema.numbers import is_missing
from salmon_core.rivers.schema.spec import Cell

_PASSES = (1, 2, 3, 4)
_JULY = 181  # the day of the year from which a winter's redds are counted


def reshape(sheet: Shaped, options: ReadOptions, river: str | None) -> Shaped:
    sheet = _one_redd_a_row(_rivers_across(sheet, options) if river is None else sheet)
    sheet = _one_fish_a_row(sheet, options)
    return _dams_to_zones(_young_rows(_passes_across(sheet, options)))


def _rivers_across(sheet: Shaped, options: ReadOptions) -> Shaped:
    """Once told what the numbers are, a year and columns of unknown names are a river each."""
    year = sheet.find(*YEAR_ROLES)
    names = [at for at in sheet.free if at != year and sheet.holds_numbers(at)]
    rivers = [at for at in names if not meaning_of(sheet.headers[at]).is_bare_number]
    if not options.stage or year is None or "river" in sheet.named or not rivers:
        return sheet
    if any(not sheet.headers[at] or is_known(sheet.headers[at]) for at in rivers):
        return sheet
    span, values = listed((sheet.headers[at] for at in rivers), 3), sheet.cells[rivers].to_numpy()
    long = replace(
        sheet,
        cells=sheet.cells.iloc[np.repeat(range(len(values)), len(rivers))],
        spent={**sheet.spent, **dict.fromkeys(rivers, "")},
    )
    long = long.with_column("river", span, [sheet.headers[at] for at in rivers] * len(values))
    return long.with_column("value", span, values.ravel(), rivers)


def _one_redd_a_row(sheet: Shaped) -> Shaped:
    """A redd that is seen again on a later visit counts once. A reach with no row had none."""
    redd, year = sheet.find("redd"), sheet.find(*YEAR_ROLES)
    if redd is None or year is None:
        return sheet
    rows = sheet.cells.sort_values("day", kind="stable") if sheet.is_dated else sheet.cells
    winters = (rows["day"] - _JULY) // 365.25 if sheet.is_dated else rows[year]
    places = [at for at in sheet.free if sheet.roles[at] in ("zone", "site")]
    same = [redd, *places, *(at for name, at in sheet.named.items() if name == "river")]
    is_new = ~rows[same].assign(winter=winters).duplicated() | where(rows[redd], is_missing)
    cells = sheet.cells if sheet.is_dated else sheet.cells.assign(day=np.nan, days=np.nan)
    sheet = replace(
        sheet, cells=cells, spent={**sheet.spent, redd: "redd", **dict.fromkeys(places, "sum")}
    )
    return sheet.with_column("value", _("one row a redd"), is_new[cells.index].to_numpy(float))


def _young_rows(sheet: Shaped) -> Shaped:
    """A sheet with its passes across may still have a row for each age."""
    if not any(match_rank(sheet.headers[at], ELECTROFISHING.column("pass1")) for at in sheet.free):
        return sheet
    sheet, young = _young_of_year(sheet)
    return sheet if young.all() else replace(sheet, cells=sheet.cells[young])


def _one_fish_a_row(sheet: Shaped, options: ReadOptions) -> Shaped:
    """A sheet that describes fish and counts none gets a column of ones."""
    year = sheet.find(*YEAR_ROLES)
    if year is None or "value" in sheet.named or not sheet.cells[year].duplicated().any():
        return sheet
    numeric = [at for at in sheet.free if sheet.holds_numbers(at)]
    others = [
        sheet.headers[at]
        for at in numeric
        if (
            not (sheet.roles[at] or role_of(sheet.headers[at]))
            or (meaning_of(sheet.headers[at]).has_subject and sheet.roles[at] != "pass")
        )
        and meaning_of(sheet.headers[at]).measure not in ("area", "latitude", "longitude")
    ]
    mapped = {header for header, name in options.chosen.items() if name not in (*ROLES, "station")}
    may_count = any(
        fold(header) in mapped or meaning_of(header).number or meaning_of(header).has_subject
        or (is_known(header) and not re.search("flow|debit|width|largeur", fold(header)))
        for header in others
    )  # fmt: skip
    measured = sheet.find("fish") is not None or "serial" in sheet.spent.values()
    described = sheet.is_dated or sheet.find("sex", "group", "age", "fate") is not None
    # A counter's log that is still empty is no list of fish.
    may_count |= not measured and any(
        meaning_of(sheet.headers[at]).measure == "counter" and not sheet.sample(at)
        for at in sheet.free
    )
    if may_count or not (measured or (described and not others)):
        return sheet
    cells = sheet.cells if sheet.is_dated else sheet.cells.assign(day=np.nan, days=np.nan)
    sheet = replace(sheet, cells=cells).noting(_("No column counts fish: each row counts as one."))
    return sheet.with_column("value", _("one row a fish"), 1.0)


def _passes_across(sheet: Shaped, options: ReadOptions) -> Shaped:
    """From a row for each pass of an electrofishing to a row for each visit of a station."""
    number, site, count = sheet.find("pass"), sheet.find("site"), _count_column(sheet, options)
    if number is None or site is None or count is None:
        return sheet
    if not all(_pass_number(cell) < 10 for cell in sheet.sample(number)):
        return sheet
    spelled: dict[str, str] = {}  # "Mill" and "MILL " are one station
    stations = each(sheet.cells[site], lambda c: spelled.setdefault(fold(text_of(c)), text_of(c)))
    cells = sheet.cells.copy()
    cells[site] = stations
    sheet = replace(sheet, cells=cells)
    sheet, young = _young_of_year(sheet)
    rows = sheet.cells.assign(fish=_checked_counts(sheet, count) * young)
    if sheet.other_species is not None:  # a pass that caught only trout caught no salmon
        rows = pd.concat([rows, sheet.other_species.assign(fish=0.0)]).sort_index(kind="stable")
    is_blank = where(rows[number], is_missing)
    if len(lost := rows.index[is_blank & (rows["fish"] > 0)]):
        raise DataError([sheet.problem(_("Passes are numbered from 1 to 4."), lost[0], number)])
    rows = rows[~is_blank]
    rows["pass"] = each(rows[number], _pass_number)
    if len(beyond := rows.index[~rows["pass"].isin(_PASSES)]):
        raise DataError([sheet.problem(_("Passes are numbered from 1 to 4."), beyond[0], number)])
    names = [ELECTROFISHING.column(name) for name in ("zone", "habitat")]
    described = [at for at in sheet.free if any(match_rank(sheet.headers[at], c) for c in names)]
    keys = (sheet.named.get("river"), sheet.find(*YEAR_ROLES))
    visit = [site, *described, *(at for at in keys if at is not None)]
    rows["visit"] = rows.groupby(visit, sort=False).ngroup()
    if sheet.is_dated:  # the passes of one visit are fished on one day
        rows["visit"] = rows.groupby(["visit", "day"], sort=False, dropna=False).ngroup()
    by_pass = rows.groupby(["visit", "pass"])["fish"]
    if "value" not in sheet.named and sheet.find("fish", "sex", "origin") is None:
        _refuse_repeats(sheet, young, [*visit, number])
    passes = by_pass.sum(min_count=1).unstack()
    if "value" in sheet.named:  # no fish, no row: but the day's other rows show the passes made
        passes = passes.reindex(columns=range(1, passes.columns.max() + 1))
        day = [at for at in (*keys, "day") if at in rows]
        made = rows.groupby(day, dropna=False)["pass"].transform("max").groupby(rows["visit"]).max()
        passes = passes.mask(
            passes.isna() & (made.to_numpy()[:, None] >= passes.columns.to_numpy()), 0.0
        )
    first_rows = rows.index[~rows["visit"].duplicated()]
    columns = list(range(len(sheet.headers)))
    visits = rows[columns].mask(rows[columns] == "").groupby(rows["visit"].to_numpy()).first()
    named = {name: at for name, at in sheet.named.items() if name != "value"}
    sheet = replace(sheet, cells=visits.fillna("").set_axis(first_rows), named=named)
    sheet = sheet.spending(number, "pass").spending(count, "")
    for at in passes:
        sheet = sheet.with_column(f"pass{at}", sheet.headers[count], passes[at].to_numpy(), [count])
    return sheet


def _pass_number(cell: Cell) -> float:
    """From `2`, `2.0`, `P2` or `2nd`."""
    found = re.fullmatch(r"\D*([0-9])\D*", text_of(cell))
    number = float(found[1]) if found else rough_number(cell)
    return int(number) if number.is_integer() else number


def _count_column(sheet: Shaped, options: ReadOptions) -> int | None:
    chosen = fold("".join(options.headers_of("value") or options.headers_of("fish")))
    found = [
        at
        for at in sheet.free
        if (fold(sheet.headers[at]) == chosen if chosen else _counts_parr(sheet.headers[at]))
    ]
    found = [at for at in found if _is_young(sheet.headers[at])] or found  # fry, beside parr
    return sheet.named.get("value", found[0] if len(found) == 1 else None)


def _counts_parr(header: str) -> bool:
    meaning = replace(meaning_of(header), number="")
    plain = replace(meaning, stage="", young="", measure="")
    return (
        meaning_of(header).understood
        and not (plain.understood or meaning.young == "older")
        and meaning.stage in ("", "fry", "parr")
        and meaning.measure in ("", "catch")
    )


def _young_of_year(sheet: Shaped) -> tuple[Shaped, pd.Series]:
    """Which rows are of 0+ fish. The others still show that their pass was made."""
    position = sheet.find("age", "stage")
    if position is None:
        return sheet, pd.Series(True, sheet.cells.index)
    values = sheet.distinct(position)
    kept = [cell for cell in values if _is_young(cell)] or [
        cell
        for cell in values
        if len(values) == 1 or meaning_of(text_of(cell)).series == meaning_of("parr")
    ]
    if not kept:
        text = _("None of these is known as 0+ fish: {values}.", values=listed(values))
        raise DataError([sheet.problem(text, position=position, asks="where")])
    if others := [cell for cell in values if cell not in kept]:
        text = _(
            "{kept} is taken as 0+ fish. Left out: {others}.",
            kept=listed(kept),
            others=listed(others),
        )
        sheet = sheet.noting(text, position=position)
    return sheet.spending(position, "filter"), sheet.cells[position].isin(kept)


def _is_young(cell: Cell) -> bool:
    meaning = meaning_of(text_of(cell))
    is_fry = meaning.young == "0+" or (meaning.stage == "fry" and not meaning.young)
    return text_of(cell) == "0" or (meaning.understood and is_fry)


def _checked_counts(sheet: Shaped, position: int) -> pd.Series:
    cells = sheet.cells[position]
    counts = pd.Series(sheet.rough_numbers(position), cells.index)
    wrong = ~where(cells, is_missing) & ~((counts >= 0) & (counts % 1 == 0))
    if wrong.any():
        raise DataError(
            sheet.problem(_("“{value}” is not a number of fish.", value=quote(cell)), row, position)
            for row, cell in cells[wrong].items()
        )
    return counts


def _refuse_repeats(sheet: Shaped, young: pd.Series, key: list[int]) -> None:
    rows = sheet.cells[young]
    if len(repeated := rows.index[rows.duplicated([*key, *["day"] * sheet.is_dated])]):
        text = _("This pass of this station is given twice. Add its rows up, or keep one of them.")
        raise DataError(sheet.problem(text, row, asks="where") for row in repeated[:50])


def _dams_to_zones(sheet: Shaped) -> Shaped:
    """A list of dams, in order from the sea, has a zone between each one and the next."""
    dam, order = sheet.find("dam"), sheet.find("order")
    if dam is None and fold(sheet.name) in ("dams", "barrages", "barriers", "ouvrages"):
        dam = next((at for at in sheet.free if fold(sheet.headers[at]) in ("name", "nom")), None)
    linked = any(
        match_rank(header, BARRIERS.column(name))
        for header in sheet.headers
        for name in ("zone_below", "zone_above")
    )
    is_list = sheet.find(*YEAR_ROLES) is None and not any(
        fold(h).startswith("param") for h in sheet.headers
    )
    if dam is None or linked or not is_list or not len(sheet.cells):
        return sheet
    sheet = replace(
        sheet, cells=sheet.cells[where(sheet.cells[dam], lambda c: text_of(c).strip("`-= "))]
    )
    if order is not None and pd.notna(each(sheet.cells[order], rough_number)).all():
        cells = sheet.cells.iloc[sheet.rough_numbers(order).argsort(kind="stable")]
        sheet = replace(sheet, cells=cells).spending(order, "order")
    names = pd.Series(each(sheet.cells[dam], text_of))
    rivers = sheet.cells[sheet.named["river"]].to_numpy() if "river" in sheet.named else names * 0
    previous, following = (names.groupby(rivers).shift(step) for step in (1, -1))
    below = [_zone(*pair) for pair in zip(previous.fillna(""), names, strict=True)]
    above = [_zone(*pair) for pair in zip(names, following.fillna(""), strict=True)]
    text = _("The dams are taken in this order from the sea: {names}.", names=listed(names))
    sheet = replace(sheet, named={**sheet.named, "barrier": dam}).noting(text)
    header = sheet.headers[dam]
    return sheet.with_column("zone_below", header, below).with_column("zone_above", header, above)


def _zone(lower: str, upper: str) -> str:
    if lower and upper:
        return f"{lower} – {upper}"
    return _("Above {dam}", dam=lower) if lower else _("Below {dam}", dam=upper)
