"""Columns that are read by the sea ages beside them: "Salmon" beside "Grilse", and a bare total."""

from dataclasses import replace

import numpy as np

from salmon_core.language import _
from salmon_core.rivers.reading.meanings import Meaning, header_words, spellings
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.reading.series import Found
from salmon_core.rivers.reading.shaped import Shaped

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
