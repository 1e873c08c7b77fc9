"""The series in a yearly sheet: each column of numbers, for each label that its rows carry."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.targets import JUVENILE, ROD, SETTINGS
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped, each, text_of, where
from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.reading.words.meanings import (
    Meaning,
    has_word,
    header_words,
    is_one_of,
    meaning_of,
    spellings,
)
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.numbers import is_missing, is_percentage
from salmon_core.rivers.schema.spec import Cell

_LABELS = ("stage", "group", "age", "origin", "sex", "direction", "fate")
_AMBIGUOUS = ("site", "pass", "river", "fish")  # "Counter" or "Run" may head numbers of fish
_FATES = {"kept": "released", "released": "kept"}  # what "no" means under each
_MOST_LABELS = 40
_YES, _NO = ("yes", "y", "oui", "o", "true", "vrai"), ("no", "n", "non", "false", "faux")


@dataclass(frozen=True, eq=False)
class Found:
    position: int
    meaning: Meaning
    labels: str = ""
    rows: Any = None  # a mask, in a long table


def find_series(sheet: Shaped, options: ReadOptions) -> tuple[list[Found], list[int]]:
    """The series, and the columns that label their rows."""
    headers = dict(_value_headers(sheet, options))
    has_bare = any(
        not meaning_of(text).has_subject for text in headers.values() if meaning_of(text).understood
    )
    labels = {
        at: texts
        for at in (*sheet.free, *filter(None, [sheet.named.get("variable")]))
        if at not in headers and (texts := _label_texts(sheet, at, has_bare)) is not None
    }
    groups: dict[str, Any] = {"": None}
    if labels:
        codes = pd.DataFrame(labels).groupby(list(labels), sort=False).ngroup().to_numpy()
        firsts = pd.Series(codes).drop_duplicates()
        groups = {}
        for row, code in firsts.items():
            text = " ".join(filter(None, (texts[row] for texts in labels.values())))
            groups[text] = groups.get(text, False) | (codes == code)
    found = []
    for position, header in headers.items():
        once = _once_a_year(sheet, position) if len(groups) > 1 and len(headers) > 1 else None
        own = groups if once is None else {"": once}
        found += [
            Found(position, _meaning(sheet, position, header, text, rows), text, rows)
            for text, rows in own.items()
        ]
    order = {text: at for at, text in enumerate(groups)}
    found.sort(key=lambda series: order.get(series.labels, -1))
    return list(_with_their_values(sheet, found)), list(labels)


def _once_a_year(sheet: Shaped, position: int) -> Any:
    """Each year's first row, if the column repeats one value of its own on all the year's rows."""
    keys = (sheet.find(*YEAR_ROLES), sheet.named.get("river"), sheet.find("zone", "site"))
    year = [at for at in keys if at is not None]
    if sheet.is_dated or not year or not meaning_of(sheet.headers[position]).has_subject:
        return None
    first = ~sheet.cells.duplicated(year).to_numpy()
    is_repeated = (first == ~sheet.cells.duplicated([*year, position]).to_numpy()).all()
    return first if is_repeated and 2 < first.sum() <= len(first) / 2 else None


def _value_headers(sheet: Shaped, options: ReadOptions) -> Iterator[tuple[int, str]]:
    if "value" in sheet.named:
        yield sheet.named["value"], "redds" if "redd" in sheet.spent.values() else "number"
    chosen = options.chosen
    for position in sheet.free:
        header, role = sheet.headers[position], sheet.roles[position]
        text = chosen.get(fold(header), header)
        if (
            fold(header) in chosen
            and meaning_of(text).is_bare_number
            and meaning_of(header).understood
        ):
            text = header  # which says more than "value"
        meaning = meaning_of(text)
        if meaning.measure == "region" and meaning.understood:
            yield position, text
        elif "value" in sheet.named and meaning.measure not in SETTINGS:
            continue
        elif role in _AMBIGUOUS:
            if meaning.has_subject and sheet.holds_numbers(position):
                yield position, text
        elif not role and (
            sheet.holds_numbers(position) or _must_be_numbers(sheet, position, meaning)
        ):
            yield position, text


def _must_be_numbers(sheet: Shaped, position: int, meaning: Meaning) -> bool:
    """Text under "Adults" is a mistake to point out; under "Area" or "Trap" it is a name."""
    is_fish = meaning.understood and bool(meaning.stage or meaning.group)
    return is_fish or (meaning.understood and not sheet.sample(position))


def _label_texts(sheet: Shaped, position: int, has_bare: bool) -> Any:
    """Each row's words, or None if this column does not say what the numbers are."""
    role, values = sheet.roles[position], sheet.sample(position)
    if not values or len(values) > _MOST_LABELS:
        return None
    fate = meaning_of(sheet.headers[position]).measure
    if fate in _FATES and {fold(text_of(cell)) for cell in values} <= {*_YES, *_NO}:
        return each(
            sheet.cells[position], lambda c: fate if fold(text_of(c)) in _YES else _FATES[fate]
        )
    if not (_is_label(sheet, position, has_bare) or names_nets(sheet, position)):
        return None
    role = "" if role == "sum" else role
    return each(sheet.cells[position], lambda cell: _label(cell, role))


def names_nets(sheet: Shaped, position: int) -> bool:
    """Whether a column of gears shows that some of the catch was not taken by rod."""
    names = sheet.sample(position)
    if has_word(sheet.headers[position], lexicon.GEARS):
        return any(meaning_of(text_of(x)).gear for x in names)
    # Under another header only gears will do, since a beat may be called "Net Pool".
    if sheet.roles[position] != "sum":
        return False
    others = [text_of(x) for x in names if not meaning_of(text_of(x)).gear]
    return 0 < len(others) < len(names) and all(is_one_of(x, lexicon.ROD_GEARS) for x in others)


def _is_label(sheet: Shaped, position: int, has_bare: bool) -> bool:
    """`has_bare` says that some column of numbers does not say what it counts."""
    role = "variable" if position == sheet.named.get("variable") else sheet.roles[position]
    meanings = [meaning_of(_label(cell, role)) for cell in sheet.sample(position)]
    understood = all(meaning.understood for meaning in meanings)
    if sheet.is_dated and role in ("sex", "origin", "group", "age"):
        # Fish of unknown sex or age belong in the year's total too.
        unaged = where(sheet.cells[position], is_missing)
        if (stage := sheet.find("stage")) is not None:  # young fish have no sea age to give
            unaged &= where(
                sheet.cells[stage], lambda c: meaning_of(text_of(c)).stage not in JUVENILE
            )
        is_whole = understood and not unaged.any()
        return role in ("group", "age") and (is_whole or any(m.has_subject for m in meanings))
    if role not in ("", "variable") or not sheet.holds_text(position):
        return role in _LABELS
    if role == "variable":
        return understood or has_bare
    # "Counter" under "Method" does not change what a column headed "Adults" holds.
    splits = any(m.understood and (m.group or m.age) for m in meanings)
    names = any(m.understood and m.has_subject for m in meanings)
    return (understood and splits) or (has_bare and (splits or names))


def _label(cell: Cell, role: str) -> str:
    """A cell in words that stand without their header: `2` under "Sea age" is `2SW`."""
    text = "" if is_missing(cell) else text_of(cell)
    if is_one_of(text, lexicon.ROD_GEARS) and not meaning_of(text).understood and not role:
        return "rod"
    if role == "group" and re.fullmatch(r"\d\+?", text):
        return "MSW" if text == "2+" else f"{text[0]}SW"
    if role == "age" and re.fullmatch(r"\d", text):
        return f"age {text}"
    if role == "origin" and meaning_of(text).measure == "stocked":
        return "hatchery"
    letters = {
        "sex": {"m": "male", "f": "female"},
        "direction": {"u": "up", "m": "up", "d": "down"},
    }
    return letters.get(role, {}).get(text.lower(), text)


def _meaning(sheet: Shaped, position: int, header: str, labels: str, rows: Any) -> Meaning:
    if not header:
        return Meaning(unknown=("∅",))
    meaning = meaning_of(f"{labels} ; {header}" if labels else header)
    cells = sheet.cells[position] if rows is None else sheet.cells[position][rows]
    filled = [cell for cell in cells.iloc[:200] if not is_missing(cell)]
    is_share = bool(filled) and all(map(is_percentage, filled))
    return replace(meaning, percent="%") if is_share else meaning


def _with_their_values(sheet: Shaped, found: list[Found]) -> Iterator[Found]:
    """A bare `CV` or `Lower` belongs to the column of numbers before it."""
    last = None
    for series in found:
        own = series.meaning
        if own.is_spread and (named := _by_initial(sheet, series, found)):
            last, own = named, replace(own, unknown=())
        if not own.is_spread:
            last = series
        elif (
            last
            and last.labels == series.labels
            and not own.unknown
            and _is_bare(own, series.labels)
        ):
            multiple = "" if own.statistic == "cv" else own.multiple or last.meaning.multiple
            percent = own.percent or last.meaning.percent
            own = replace(
                last.meaning,
                statistic=own.statistic,
                point=own.point,
                percent=percent,
                multiple=multiple,
            )
        yield replace(series, meaning=own)


def _by_initial(sheet: Shaped, spread: Found, found: list[Found]) -> Found | None:
    """The column that a header such as `cv_E` stands for."""
    letter = "".join(spread.meaning.unknown)
    named = [x for x in found if x.meaning.stage and fold(sheet.headers[x.position])[:1] == letter]
    return named[0] if len(named) == 1 else None


def _is_bare(meaning: Meaning, labels: str) -> bool:
    return replace(meaning.series, percent="") == replace(meaning_of(labels).series, percent="")


_SALMON, _GRILSE = spellings("salmon, saumon"), spellings("grilse, castillon, madeleineau")
_WHOLE = spellings("total, all, tous")


def salmon_beside_grilse(sheet: Shaped, found: list[Found]) -> tuple[list[Found], list[Problem]]:
    """Anglers and agencies keep the word "salmon" for the fish that are not grilse."""
    result, notes = [], []
    for series in found:
        grilse = _grilse_beside(sheet, series, found)
        if grilse and _may_include(sheet, series, grilse, found):
            text = _(
                "Taken as all the salmon, grilse included. If these are only the older fish, add "
                "“MSW” to their name."
            )
            notes.append(sheet.problem(text, position=series.position))
        elif grilse:
            series = replace(series, meaning=replace(series.meaning, group="MSW"))
            text = _("Beside grilse, “salmon” are taken as the fish of several sea winters.")
            notes.append(sheet.problem(text, position=series.position))
        result.append(series)
    return result, notes


def without_spare_totals(sheet: Shaped, found: list[Found]) -> tuple[list[Found], list[Problem]]:
    """A bare "Total" beside sea ages repeats them; beside ages or shares, it is the run."""
    if any(series.meaning.age for series in found):
        run = [
            replace(s, meaning=replace(s.meaning, stage="adults"))
            if s.meaning.is_bare_number
            else s
            for s in found
        ]
        return run, []
    if any(s.meaning.measure in ("kept", "released") for s in found) and all(
        s.meaning.measure in (*ROD, "rod_days")
        for s in found
        if s.meaning.has_subject and s.meaning.understood
    ):  # beside the fish kept and released, a total is the catch
        found = [
            replace(s, meaning=replace(s.meaning, measure="rod"))
            if s.meaning.understood
            and not s.meaning.has_subject
            and not _words(sheet, s).isdisjoint(_WHOLE)
            else s
            for s in found
        ]
    split = [s for s in found if s.meaning.group and not s.labels]
    spare = [s for s in found if split and s.meaning.is_bare_number]
    ages = [
        sheet.rough_numbers(s.position)
        for s in split
        if s.meaning.understood and not s.meaning.is_spread
    ]
    text = _(
        "This is more than the sea ages that were read add up to, and is not used. If it counts "
        "only salmon, say what it is in its header, as in “Total adults”."
    )
    notes = [
        sheet.problem(text, position=s.position)
        for s in spare
        if ages
        and not s.labels
        and (sheet.rough_numbers(s.position) > 1.05 * np.nansum(ages, axis=0) + 1).any()
    ]
    return [s for s in found if s not in spare], notes


def _grilse_beside(sheet: Shaped, series: Found, found: list[Found]) -> Found | None:
    own, said = series.meaning, _words(sheet, series)
    if own.group or own.unknown or said.isdisjoint(_SALMON) or not said.isdisjoint(_WHOLE):
        return None
    kin = [s for s in found if s.meaning.group and _ageless(s.meaning) == _ageless(own)]
    return kin[0] if len(kin) == 1 and not _words(sheet, kin[0]).isdisjoint(_GRILSE) else None


def _may_include(sheet: Shaped, salmon: Found, grilse: Found, found: list[Found]) -> bool:
    """Whether the numbers allow that the grilse are a part of the salmon. Rows never overlap."""
    if salmon.position == grilse.position or not salmon.meaning.has_subject:
        return False
    has_total = any(not _words(sheet, s).isdisjoint(_WHOLE) for s in found)
    return (
        not has_total
        and not (sheet.rough_numbers(salmon.position) < sheet.rough_numbers(grilse.position)).any()
    )


def _ageless(meaning: Meaning) -> Meaning:
    return replace(meaning, group="", number="")


def _words(sheet: Shaped, series: Found) -> set[str]:
    return set(header_words(f"{series.labels} {sheet.headers[series.position]}"))
