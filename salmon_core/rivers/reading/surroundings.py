"""What a sheet's title, or the run of its numbers, says against the way it was read."""

import re
from collections.abc import Iterator

import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.meanings import meaning_of
from salmon_core.rivers.reading.plan import Plan
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.shaped import Shaped, text_of
from salmon_core.rivers.reading.targets import SUMMED_COLUMNS
from salmon_core.rivers.schema.names import fold, quote

_OTHER_SPECIES = re.compile(
    r"\b(trout|truites?|sewin|sjoorret|sjoaure|eels?|anguilles?|shad|aloses?|lampreys?|lamproies?"
    r"|pink salmon|pukkellaks)\b"
)
_SALMON = re.compile(r"\b(salmon|saumons?|laks|grilse)\b")
_LEAST_RISES = 6  # in one year: fewer could be a run that is still building


def surrounding_doubts(sheet: Shaped, plan: Plan) -> Iterator[Problem]:
    fish = {
        at: name
        for part in plan.parts
        for name, at in part.positions.items()
        if name in SUMMED_COLUMNS
    }
    if not fish:
        return
    if species := _other_species(sheet):
        text = _(
            "The title or name of this sheet speaks of “{species}”, but its numbers are read as "
            "Atlantic salmon.",
            species=species,
        )
        yield sheet.problem(text)
    if _has_an_unread_unit(sheet, plan):
        text = _(
            "The title gives a unit that no header does, so the numbers are read as single fish: "
            "{title}. If that is wrong, add the unit to the headers.",
            title=quote(sheet.title),
        )
        yield sheet.problem(text)
    text = _(
        "These numbers never fall within a year, like a running total. If they are one, adding "
        "them up gives far too many fish: keep only each year's last row."
    )
    yield from (sheet.problem(text, position=at) for at in fish if _is_running_total(sheet, at))
    yield from _unknown_periods(sheet)


def _unknown_periods(sheet: Shaped) -> Iterator[Problem]:
    """Among months or weeks, a row of another name may be their total."""
    for position in (at for at, use in sheet.spent.items() if use == "period"):
        is_unknown = sheet.cells["day"].isna().to_numpy()
        if is_unknown.any() and not is_unknown.all():
            text = _(
                "These name no day, week or month, and their fish are added to the year: {values}. "
                "If they are totals, remove them.",
                values=listed(
                    text_of(x) or "∅" for x in sheet.cells[position][is_unknown].unique()
                ),
            )
            yield sheet.problem(text, position=position)


def _other_species(sheet: Shaped) -> str:
    text = fold(f"{sheet.title} {sheet.name}".replace("_", " ")).replace("ø", "o")
    found = _OTHER_SPECIES.search(text)
    said = _OTHER_SPECIES.sub("", f"{text} {fold(' '.join(sheet.headers))}")
    return found[0] if found and not _SALMON.search(said) and "species" not in sheet.roles else ""


def _has_an_unread_unit(sheet: Shaped, plan: Plan) -> bool:
    title = meaning_of(sheet.title)
    is_scaled = any(size > 1 for part in plan.parts for size in part.multiples.values())
    is_weighed = any(name.endswith("_kg") for part in plan.parts for name in part.positions)
    is_weight = title.form in ("kg", "weight") and not any(
        meaning_of(header).form for header in sheet.headers
    )
    return bool(title.multiple and not is_scaled) or (is_weight and not is_weighed)


def _is_running_total(sheet: Shaped, position: int) -> bool:
    if (
        not sheet.is_dated
        or (year := sheet.find("year")) is None
        or len(sheet.sample(position)) < _LEAST_RISES
    ):
        return False
    rows = pd.DataFrame(
        {
            "year": pd.factorize(sheet.cells[year])[0],
            "day": sheet.cells["day"].to_numpy(),
            "fish": sheet.rough_numbers(position),
        }
    ).dropna()
    steps = rows.sort_values("day", kind="stable").groupby("year")["fish"].diff()
    return not (steps < 0).any() and (steps > 0).groupby(rows["year"]).sum().max() >= _LEAST_RISES
