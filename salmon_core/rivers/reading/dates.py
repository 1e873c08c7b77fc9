"""Taking the year from a date, and noting which rows are days, weeks or months of a year."""

import math
import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.meanings import meaning_of
from salmon_core.rivers.reading.shaped import YEAR_ROLES, Shaped, each, rough_number, text_of
from salmon_core.rivers.schema.spec import Cell

_TIME = r"[ T]+\d{1,2}[:h]\d\d.*$"
_EXCEL_EPOCH = date(1899, 12, 30)
_EXCEL_DAYS = range(10_000, 80_000)
_DAYS_IN = {"week": 7.0, "month": 30.4}

Parts = tuple[int, int, int]  # year, then month and day in the file's order


def with_dates(sheet: Shaped) -> Shaped:
    year, dated = sheet.find(*YEAR_ROLES), sheet.find("date")
    if year is not None and _holds_winters(sheet, year):
        sheet = _from_winters(sheet, year)
    if year is not None and dated is None and _holds_dates(sheet, year):
        year, dated = None, year
    if dated is not None and (year is None or _holds_dates(sheet, dated)):
        return _from_dates(sheet, dated, keep_year=year is not None)
    period = sheet.find("date", "week", "month")
    if period is not None and year is None and _holds_dates(sheet, period):
        return _from_dates(sheet, period, keep_year=False)
    if period is None or year is None:
        return sheet
    period = next(at for at in (sheet.find("week", "month"), period) if at is not None)
    length = _DAYS_IN.get(sheet.roles[period], 1.0)
    days = each(sheet.cells[period], _period_number).astype(float) * length - length / 2
    return replace(sheet, cells=sheet.cells.assign(day=days)).spending(period, "period")


def _first_year(cell: Cell) -> Cell:
    """2019 for `2019-2020` or `2019/20`. Any other cell stays as it is."""
    found = re.fullmatch(r"([0-9]{4}) ?[-–/] ?([0-9]{2}|[0-9]{4})", text_of(cell))
    return found[1] if found and str(int(found[1]) + 1).endswith(found[2]) else cell


def _holds_winters(sheet: Shaped, position: int) -> bool:
    """Most of them, since `2009-10` is also a month."""
    cells = sheet.sample(position)
    return 2 * sum(_first_year(cell) != cell for cell in cells) > len(cells)


def _from_winters(sheet: Shaped, position: int) -> Shaped:
    cells = sheet.cells.copy(deep=False)
    cells[position] = pd.Series(each(cells[position], _first_year), cells.index, object)
    text = _("A season such as 2019–2020 is taken as its first year, that of the run.")
    return replace(sheet, cells=cells).noting(text, position=position)


def _period_number(cell: Cell) -> float:
    meaning = meaning_of(text_of(cell))
    if any(meaning_of(word).month for word in meaning.unknown):  # "Mar-Oct" is no one month
        return math.nan
    return rough_number(meaning.month or re.sub(r"^[SsWw]", "", text_of(cell)))


def _holds_dates(sheet: Shaped, position: int) -> bool:
    texts = [re.sub(_TIME, "", text_of(cell)) for cell in sheet.sample(position)]
    return 2 * sum(not text.isdigit() and _parts(text) is not None for text in texts) > len(
        texts
    ) or (sheet.roles[position] == "date" and any(len(text) > 4 and _parts(text) for text in texts))


def _from_dates(sheet: Shaped, position: int, keep_year: bool) -> Shaped:
    # A million passages may each have their own time, but they fall on few days.
    texts = _days(sheet.cells[position])
    codes, distinct = pd.factorize(texts)
    parts = [_parts(text) for text in distinct]
    day_first = not any(
        part[2] > 12
        for part, text in zip(parts, distinct, strict=True)
        if part and _is_numeric_order(text)
    )
    days = [
        _day_of_year(part, day_first and _is_numeric_order(text)) if part else math.nan
        for part, text in zip(parts, distinct, strict=True)
    ]
    sheet = replace(sheet, cells=sheet.cells.assign(day=np.array(days, float)[codes]))
    if keep_year:
        return sheet.spending(position, "period")
    if short := next(
        (text for text in distinct if re.fullmatch(r"\d\d?(\D)\d\d?\1\d\d", text)), ""
    ):
        text = _("In dates such as {date}, the last two digits are taken as the year.", date=short)
        sheet = sheet.noting(text, position=position)
    years = np.empty(len(distinct), object)  # what is no date stays, to be named later
    years[:] = [
        float(part[0]) if part else text for part, text in zip(parts, distinct, strict=True)
    ]
    sheet = sheet.spending(position, "date")
    return sheet.with_column("year", sheet.headers[position], years[codes])


def _days(cells: pd.Series) -> pd.Series:
    texts = cells.astype("str").str.strip().str.replace(_TIME, "", regex=True)
    if not texts.str.contains(".", regex=False).any():
        return texts
    return texts.str.replace(r"^(\d+)\.\d*$", r"\1", regex=True)


def _is_numeric_order(text: str) -> bool:
    """Whether the text leaves open which of its first two numbers is the month."""
    return bool(re.match(r"\d\d?\W\d\d?\W", text))


def _parts(text: str) -> Parts | None:
    found = re.fullmatch(r"((?:18|19|2[0-2])\d\d)(?:[-/.]?(\d\d?)[-/.]?(\d\d?))?", text)
    if found and len(text) not in (5, 6, 7) and not re.fullmatch(r"\d{4}\D(19|20)\d\d", text):
        return int(found[1]), int(found[2] or 0), int(found[3] or 0)
    if text.isdecimal() and int(text[:9]) in _EXCEL_DAYS:
        day = _EXCEL_EPOCH + timedelta(int(text))
        return day.year, day.month, day.day
    if found := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)", text):
        return _full_year(found[4]), int(found[1]), int(found[3])
    if found := re.fullmatch(r"(\d{4})-(0\d|1[0-2])|(0?\d|1[0-2])/(\d{4})", text):
        year, month = int(found[1] or found[4]), int(found[2] or found[3])
        return (year, month, 15) if not found[1] or month != (year + 1) % 100 else None  # 2009-10
    if found := re.fullmatch(r"(\d{4})-?[WS](\d\d)", text):
        return int(found[1]), 1, 7 * int(found[2]) - 3
    named = meaning_of(re.sub(r"[\d\W]+", " ", text)).month  # 12 mars 2021, or 12-Mar-21
    numbers = sorted(re.findall(r"[0-9]+", text), key=len) if named else []
    if numbers and (len(numbers[-1]) == 4 or len(numbers) == 2):
        return _full_year(numbers[-1]), int(named), int(numbers[0]) if len(numbers) == 2 else 15
    return None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else 2000 + year - 100 * (2000 + year > date.today().year + 1)


def _day_of_year(parts: Parts, day_first: bool) -> float:
    """Near enough to tell a whole season from a part of one."""
    month, day = (parts[2], parts[1]) if day_first else parts[1:]
    return (month - 1) * _DAYS_IN["month"] + day if month else math.nan
