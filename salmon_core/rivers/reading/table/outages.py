"""Days when a counter was out, as its log says in words. They become blanks, never zeros."""

import re
from dataclasses import replace

import numpy as np

from salmon_core.language import _
from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.reading.table.shaped import Shaped, where
from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.reading.words.meanings import has_word
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.spec import Cell


def with_outages(sheet: Shaped) -> Shaped:
    """The words may stand in place of the count, or in another column beside a zero."""
    if not sheet.is_dated:
        return sheet
    counts = [x for x in sheet.free if sheet.roles[x] in ("", "site") and sheet.holds_numbers(x)]
    for at in (x for x in sheet.free if x in counts or not sheet.roles[x]):
        is_status = at not in counts and has_word(sheet.headers[at], lexicon.STATUSES)
        if not (said := [x for x in sheet.distinct(at) if _is_out(x, is_status or at in counts)]):
            continue
        cells, is_out = sheet.cells.copy(deep=False), where(sheet.cells[at], set(said).__contains__)
        for count in [at] if at in counts else counts:
            is_blank = is_out & (np.nan_to_num(sheet.rough_numbers(count)) == 0)
            cells[count] = cells[count].astype(object).mask(is_blank, "")
        text = _(
            "Taken as days without a count, not as days without fish: {words}.", words=listed(said)
        )
        sheet = replace(sheet, cells=cells).noting(text, position=at)
        sheet = sheet.spending(at, "") if is_status else sheet
    return sheet


def _is_out(cell: Cell, is_of_the_counter: bool) -> bool:
    """In a remark, a word such as "down" may speak of the fish or of the river."""
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    text = fold(cell)
    return bool(re.search(lexicon.OUTAGES, text)) or (is_of_the_counter and text in lexicon.OUT)
