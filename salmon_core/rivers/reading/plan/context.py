"""What a header leaves unsaid, from the rest of its sheet. Where that is not enough, ask."""

import re
from dataclasses import replace

import numpy as np

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.series import Found, salmon_beside_grilse, without_spare_totals
from salmon_core.rivers.reading.plan.targets import JUVENILE, ROD
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped
from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.reading.words.meanings import Meaning, has_word, is_one_of, meaning_of
from salmon_core.rivers.schema.names import fold

# The national tables of ICES share their headers, and hold rates, spawners or a trap's catch.
_ICES_TABLE = re.compile(r"table(au)?[ _]?(7|8|9|10)(?!\d)")
_BY_TABLE = {"fishery": "rod catch", "trapping": "trap", "counts": "counter", "stocking": "stocked"}
_FISH_MEASURES = (*ROD, "trap", "counter", "stocked", "exploitation", "redds")


def sheet_subject(name: str, title: str) -> Meaning:
    """What the title, or else the name of the sheet or file, says that it counts."""
    for text in (title, name):
        meaning = meaning_of(text)
        clash = any(
            meaning_of(word).stage or meaning_of(word).measure in _FISH_MEASURES
            for word in meaning.unknown
        )
        measure = meaning.measure if meaning.measure in _FISH_MEASURES else ""
        if (meaning.stage or measure) and not clash:
            return Meaning(
                meaning.stage,
                meaning.young,
                measure,
                gear=meaning.gear
                * (measure in ("catch", "kept") and not has_word(text, "rod, ligne")),
                group=meaning.group,
                form=meaning.form,
                multiple=meaning.multiple * (text is title),
            )
    return Meaning()


def in_context(
    sheet: Shaped, found: list[Found], options: ReadOptions
) -> tuple[list[Found], list[Problem], list[Problem]]:
    """The series with their subjects filled in; then notes, and questions."""
    given = options.stage or _BY_TABLE.get(options.table or "")
    subject = sheet_subject(sheet.name, sheet.title)
    if given:  # a trap or a counter may be the smolts', if the sheet is
        of_smolts = subject.stage == "smolts" and meaning_of(given).measure in ("trap", "counter")
        subject = replace(meaning_of(given), stage="smolts") if of_smolts else meaning_of(given)
    elif not subject.has_subject and any(
        is_one_of(sheet.headers[at], lexicon.SIDE_BY_SIDE) for at in sheet.spent
    ):
        subject, given = meaning_of("counter"), "counter"
    found, on_salmon = salmon_beside_grilse(sheet, found)
    found, on_totals = without_spare_totals(sheet, found)
    found, on_fry = _fry_and_parr(sheet, _if_stocked(found, subject))
    notes = [*on_salmon, *on_totals, *on_fry]
    result, assumed, named, unknown = [], [], [], []
    for series in found:
        own = series.meaning
        if _is_bare(own):
            if twin := _column_that_it_splits(sheet, series, found):
                own = _about(own, twin)
            elif subject.has_subject and not (
                (own.group or own.age) and subject.stage in JUVENILE and not given
            ):
                own = _about(own, subject)
                named += [series] * (not given)
            elif own.group and not _needs_asking(sheet, found):
                assumed.append(series)
            elif not own.age:
                unknown.append(series)
        elif own.direction and not own.stage and subject.stage == "smolts":
            own = replace(own, stage="smolts", measure=own.measure or "counter")
        elif (
            own.measure in ("trap", "catch", "counter")
            and not own.stage
            and subject.stage == "smolts"
        ):
            own = replace(own, stage="smolts")
        elif own.direction and own.stage == "smolts" and sheet.is_dated:
            own = replace(own, measure=own.measure or "counter")
        result.append(replace(series, meaning=own))
    is_partial = any(s.meaning.measure or s.meaning.direction or s.meaning.gear for s in result)
    if subject.measure and not given and not is_partial:
        text = _(
            "The title or name of this sheet speaks of fish caught, counted or stocked, but "
            "its headers are read as the river's whole numbers."
        )
        notes.append(sheet.problem(text, asks="columns"))
    if assumed:
        text = _(
            "Nothing says what {headers} count: they are taken as returning adults. Are they "
            "something else?",
            headers=_headers(sheet, assumed),
        )
        notes.append(sheet.problem(text, asks="stage"))
    if named:
        text = _(
            "What {headers} count is taken from the title or the name of the sheet. Is it "
            "something else?",
            headers=_headers(sheet, named),
        )
        notes.append(sheet.problem(text, asks="stage"))
    if (
        unknown
        and len(unknown) < len([s for s in found if s.meaning.understood])
        and any(s.meaning.understood and s.meaning.has_subject for s in result)
        and not any(s.meaning.group for s in unknown)
    ):
        # A stray "Count" beside columns that are clear.
        return (
            [_unknown(sheet, s) if f in unknown else s for f, s in zip(found, result, strict=True)],
            notes,
            [],
        )
    text = _(
        "Nothing says what the numbers under {headers} count.", headers=_headers(sheet, unknown)
    )
    return result, notes, [sheet.problem(text, asks="stage")] * bool(unknown)


def listed_under(
    sheet: Shaped, found: list[Found], options: ReadOptions
) -> tuple[str, list[Problem]]:
    """Which year the rows are labelled by, and a question if the numbers contradict its header."""
    if options.year_of:
        return ("smolt_year" if options.year_of == "smolts" else "year"), []
    role = next((role for role in YEAR_ROLES if sheet.find(role) is not None), "year")
    if role != "year" or not _rates_match_the_row(sheet, found):
        return role, []
    text = _(
        "The return rates are each row's adults over its smolts, so these adults seem to be "
        "listed under the year they left as smolts, not the year they returned."
    )
    return role, [sheet.problem(text, asks="year_of")]


def _rates_match_the_row(sheet: Shaped, found: list[Found]) -> bool:
    def numbers(series: Found) -> np.ndarray:
        values = sheet.rough_numbers(series.position)
        return values if series.rows is None else values[series.rows]

    rates = [s for s in found if s.meaning.form == "rate" or s.meaning.percent]
    counts = [s for s in found if s.meaning.understood and s not in rates and not s.meaning.measure]
    young = [numbers(s) for s in counts if s.meaning.stage in ("smolts", "parr")]
    adults = [numbers(s) for s in counts if s.meaning.stage in ("", "adults")]
    adults += [np.sum(adults, axis=0)] if len({len(a) for a in adults}) == 1 else []
    with np.errstate(all="ignore"):
        ratios = [a / y for a in adults for y in young if len(a) == len(y)]
        for rate in map(numbers, rates):
            for gap in (
                rate / ratio / unit - 1
                for ratio in ratios
                if len(ratio) == len(rate)
                for unit in (1, 100)
            ):
                known = gap[np.isfinite(gap)]
                if len(known) > 1 and np.quantile(abs(known), 0.75) < 0.1:
                    return True
    return False


def _is_bare(meaning: Meaning) -> bool:
    is_share = meaning.form or (meaning.percent and meaning.statistic != "cv")
    return meaning.understood and not meaning.has_subject and not is_share


def _about(own: Meaning, subject: Meaning) -> Meaning:
    said = ("stage", "young", "measure", "gear", "direction", "group", "form", "multiple")
    filled: dict = {name: getattr(own, name) or getattr(subject, name) for name in said}
    return replace(own, **filled)


def _unknown(sheet: Shaped, series: Found) -> Found:
    return replace(
        series, meaning=Meaning(unknown=(series.labels or sheet.headers[series.position],))
    )


def _headers(sheet: Shaped, found: list[Found]) -> str:
    return listed(series.labels or sheet.headers[series.position] for series in found)


def _needs_asking(sheet: Shaped, found: list[Found]) -> bool:
    """Sea ages beside nothing but their eggs are as likely to be spawners as returns.

    Beside fish released and no catch, they are likely to be that catch.
    """
    if {series.meaning.measure for series in found if not series.meaning.stage} == {"", "released"}:
        return True
    stages = {series.meaning.stage for series in found} - {""}
    return stages == {"eggs"} or bool(_ICES_TABLE.search(fold(f"{sheet.name} {sheet.title}")))


def _column_that_it_splits(sheet: Shaped, series: Found, found: list[Found]) -> Meaning | None:
    """Bare sea ages that add up to another column are that column's fish."""
    ages = [s for s in found if s.meaning.group and _is_bare(s.meaning) and not s.meaning.is_spread]
    if series not in ages or series.labels or len(ages) < 2:
        return None
    total = np.sum([sheet.rough_numbers(s.position) for s in ages], axis=0)
    twins = []
    for other in found:
        if other.meaning.understood and other.meaning.has_subject and not other.meaning.group:
            gaps = abs(sheet.rough_numbers(other.position) - total)
            if np.isfinite(gaps).any() and np.nanmax(gaps) <= 1:
                twins.append(other.meaning)
    return next(
        (m for m in twins if m.stage == "adults" and not m.measure), next(iter(twins), None)
    )


def _if_stocked(found: list[Found], subject: Meaning) -> list[Found]:
    """In a sheet about stocking, columns of young fish are releases."""
    fish = [s.meaning for s in found if s.meaning.understood and s.meaning.stage]
    if subject.measure != "stocked" or any(
        m.stage not in JUVENILE or m.measure or m.origin for m in fish
    ):
        return found
    return [
        replace(s, meaning=replace(s.meaning, measure="stocked")) if s.meaning.stage else s
        for s in found
    ]


def _fry_and_parr(sheet: Shaped, found: list[Found]) -> tuple[list[Found], list[Problem]]:
    """Beside fry or 0+ fish, "parr" are the older ones."""
    wild = [
        s for s in found if s.meaning.understood and not s.meaning.measure and not s.meaning.form
    ]
    young = [s for s in wild if s.meaning.young == "0+"]
    fry = [s for s in wild if s.meaning.stage == "fry" and not s.meaning.young]
    parr = [s for s in wild if s.meaning.stage == "parr" and not s.meaning.young]
    changed = {
        s: replace(s, meaning=replace(s.meaning, young="older")) for s in parr if young or fry
    }
    changed |= {s: _unknown(sheet, s) for s in fry if young}
    notes = [
        sheet.problem(_("Fry are taken as the 0+ parr of that autumn."), position=s.position)
        for s in fry[:1]
        if not young
    ]
    return [changed.get(series, series) for series in found], notes
