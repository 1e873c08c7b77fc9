"""Among the parts of a count, rows that are the sum of the others, by name or by arithmetic."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.language import N_, _
from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.reading.table.shaped import (
    YEAR_ROLES,
    Shaped,
    each,
    is_subtotal,
    is_total,
    text_of,
    where,
)
from salmon_core.rivers.reading.words.meanings import meaning_of
from salmon_core.rivers.schema.names import fold

_WHOLE = re.compile(r"\b(all|whole|entire|overall|combined|national|toute?s?|tous|entiere?|hele)\b")
_LABELS = ("group", "age", "stage", "sex", "origin", "direction", "fate", "variable", "sum")


def without_subtotals(sheet: Shaped, position: int) -> Shaped:
    """`position` is a column whose rows are about to be added up."""
    if len(sheet.sample(position)) < 2 or (rows := _rows(sheet, position)) is None:
        return sheet
    is_sum = where(sheet.cells[position], is_subtotal)
    sums = rows[~is_sum].groupby(["when", "name"], as_index=False)["fish"].sum()
    by_time = sums.groupby("when")["fish"]
    is_equal = np.isclose(2 * sums["fish"], by_time.transform("sum"))
    is_telling = (sums["fish"] > 0).groupby(sums["when"]).transform("sum") > 2
    tests = sums.assign(equal=is_equal, proof=is_equal & is_telling)[by_time.transform("size") > 1]
    found = tests.groupby("name").agg(equal=("equal", "mean"), proofs=("proof", "sum"))
    is_whole = where(sheet.cells[position], is_total)
    for name, equal, proofs in found[found["equal"] >= 0.5].itertuples():
        if _WHOLE.search(fold(name)) or (equal >= 0.9 and proofs > 1):
            is_whole |= (rows["name"] == name).to_numpy()
        elif equal == 1 and proofs:  # once may be chance
            text = _(
                "“{name}” equals the sum of the other rows, and is added to them. If it is their "
                "total, remove it.",
                name=name,
            )
            sheet = sheet.noting(text, position=position)
    is_sum |= is_whole
    of_parts, of_whole = (
        (rows["fish"] * own).groupby(rows["when"]).transform("sum").to_numpy()
        for own in (~is_sum, is_whole)
    )
    has_parts = pd.Series(~is_sum).groupby(rows["when"]).transform("any").to_numpy()
    # A year's total that exceeds its parts knows of fish that they lack, and stands for them.
    stands = (of_whole > of_parts + 0.5) & (not sheet.is_dated)
    left_out = np.where(stands, ~is_whole, is_sum & has_parts)
    for own, text in (
        (left_out & ~stands, N_("Left out, as the sum of other rows: {names}.")),
        (left_out & stands, N_("Left out where a larger total stands for them: {names}.")),
    ):
        if own.any():
            sheet = sheet.noting(
                _(text, names=listed(rows["name"][own].unique())), position=position
            )
    return replace(sheet, cells=sheet.cells[~left_out]) if left_out.any() else sheet


def _rows(sheet: Shaped, position: int) -> pd.DataFrame | None:
    """Each row's `name` and `fish`, and a number `when` that it shares with the other parts."""
    free = [at for at in sheet.free if at != position]
    meanings = {at: meaning_of(sheet.headers[at]) for at in free if sheet.holds_numbers(at)}
    counts = [
        at
        for at, x in meanings.items()
        if sheet.roles[at] in ("", "site")
        and x.form in ("", "kg")
        and not (x.percent or x.is_spread)
    ]
    counts = [at for at in counts if meanings[at].understood] or counts
    if not counts or (year := sheet.find(*YEAR_ROLES)) is None:
        return None
    keys = [year, sheet.named.get("river"), "day", *(x for x in free if sheet.roles[x] in _LABELS)]
    when = sheet.cells.groupby([x for x in keys if x in sheet.cells], sort=False, dropna=False)
    return pd.DataFrame(
        {
            "when": when.ngroup().to_numpy(),
            "name": each(sheet.cells[position], text_of),
            "fish": np.nansum([sheet.rough_numbers(at) for at in counts], axis=0),
        }
    )
