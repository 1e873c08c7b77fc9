"""Each row's year and, where it is a day, a week or a month of that year, its dates."""

import math
import re
from calendar import monthrange
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.language import _
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped, each, rough_number, text_of
from salmon_core.rivers.reading.words.meanings import has_word, meaning_of
from salmon_core.rivers.schema.cells import FIRST_YEAR, LAST_YEAR
from salmon_core.rivers.schema.numbers import is_number
from salmon_core.rivers.schema.spec import Cell

_TIME = r"[ T]+\d{1,2}[:h]\d\d.*$"
_EXCEL_EPOCH, _EPOCH = date(1899, 12, 30), date(1970, 1, 1)
_EXCEL_DAYS = range(10_000, 80_000)
DATE_ORDERS = ("day_first", "month_first")
_UNKNOWN = math.nan, math.nan

# The year, then month and day in the file's order. A month has the day 0, and a week the month 0.
Parts = tuple[int, int, int]
Span = tuple[float, float]  # the first day, counted from 1970, and the number of days


def with_dates(sheet: Shaped, order: str = "") -> Shaped:
    """`order` is one of DATE_ORDERS, if the user gave it."""
    year, dated = sheet.find(*YEAR_ROLES), sheet.find("date")
    is_winters = year is not None and _holds_winters(sheet, year)
    if year is not None and is_winters:
        sheet = _from_winters(sheet, year)
    if year is not None and dated is None and _holds_dates(sheet, year):
        year, dated = None, year
    if dated is not None and _holds_dates(sheet, dated):
        if year is not None and sheet.roles[year] == "brood_year":  # the date says when they came
            sheet, year = sheet.spending(year, "period"), None
        return _from_dates(sheet, dated, order, keep_year=year is not None)
    period = sheet.find("week", "month")
    if period is not None and year is None and _holds_dates(sheet, period):
        return _from_dates(sheet, period, order, keep_year=False)
    sheet = _with_its_own_year_and_month(sheet)
    if sheet.find(*YEAR_ROLES) is None:
        return sheet if dated is None else _from_dates(sheet, dated, order, keep_year=False)
    return (
        sheet
        if sheet.find("date", "week", "month") is None
        else _from_periods(sheet, is_winters, order)
    )


def _with_its_own_year_and_month(sheet: Shaped) -> Shaped:
    """A sheet for each month, or for each year, says so in its name or its title."""
    day, said = sheet.find("date"), f"{sheet.name} {sheet.title}"
    has_days = day is not None and all(
        0 < rough_number(x) < 32 for x in sheet.sample(day) if is_number(x)
    )
    named = meaning_of(re.sub(r"\d", "", sheet.name))
    months = {meaning_of(word).month for word in re.findall(r"[^\W\d_]+", said)} - {""}
    month = (
        named.month if named.understood else months.pop() if has_days and len(months) == 1 else ""
    )
    if month and sheet.find("month", "week") is None and (has_days or not sheet.delimiter):
        sheet = sheet.with_column("month", _("name of the sheet"), float(month))
    if sheet.find(*YEAR_ROLES) is None and sheet.find("month", "week") is not None:
        for text in (said, sheet.label):
            if len(years := set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text))) == 1:
                return sheet.with_column("year", _("title of the sheet"), float(years.pop()))
    return sheet


def _from_periods(sheet: Shaped, is_winters: bool, order: str) -> Shaped:
    """From columns of years and of months, weeks or days."""
    places = {"year": sheet.find(*YEAR_ROLES)} | {
        x: sheet.find(x) for x in ("month", "week", "date")
    }
    columns = {name: at for name, at in places.items() if at is not None}
    cells = sheet.cells[list(columns.values())]
    codes = cells.groupby(list(columns.values()), sort=False, dropna=False).ngroup().to_numpy()
    rows = cells[~pd.Series(codes).duplicated().to_numpy()].to_numpy().tolist()
    day_first = True
    if "date" in columns:
        texts = [f"{text}/2000" for text in _days(cells[columns["date"]]).unique()]
        sheet, day_first = _in_its_order(sheet, columns["date"], texts, order)
    spans = np.array(
        [_period(dict(zip(columns, row, strict=True)), is_winters, day_first) for row in rows]
    )
    sheet = _spanning(sheet, spans.reshape(-1, 2)[codes])
    for at in list(columns.values())[1:]:
        sheet = sheet.spending(at, "period")
    return sheet


def _period(cells: Mapping[str, Cell], is_winter: bool, day_first: bool) -> Span:
    year, month, week, day = (
        _period_number(cells.get(x, "")) for x in ("year", "month", "week", "date")
    )
    if not FIRST_YEAR <= year <= LAST_YEAR:
        return _UNKNOWN
    text = re.sub(_TIME, "", text_of(cells.get("date", "")))
    if text and not text.isdigit():  # "12 June" or "12/06"
        parts = _parts(f"{text}/{year:.0f}") or _parts(f"{text} {year:.0f}")
        return _span(parts, day_first and _is_numeric_order(f"{text}/")) if parts else _UNKNOWN
    if month > 0 and not (week > 0 and not day > 0):
        return _span(
            (int(year) + (is_winter and month < 7), int(month), int(day) if day > 0 else 0)
        )
    if 0 < day <= 366 and "month" not in cells and not week > 0:
        return (date(int(year), 1, 1) - _EPOCH).days + day - 1, 1
    return _span((int(year), 0, int(week))) if week > 0 else _UNKNOWN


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


def _from_dates(sheet: Shaped, position: int, order: str, keep_year: bool) -> Shaped:
    # A million passages may each have their own time, but they fall on few days.
    codes, distinct = pd.factorize(_days(sheet.cells[position]))
    parts = [_parts(text, months=sheet.roles[position] != "year") for text in distinct]
    sheet, day_first = _in_its_order(sheet, position, distinct, order)
    spans = [
        _span(part, day_first and _is_numeric_order(text)) if part else _UNKNOWN
        for part, text in zip(parts, distinct, strict=True)
    ]
    sheet = _spanning(
        sheet, _at_their_rhythm(np.array(spans).reshape(-1, 2), sheet.headers[position])[codes]
    )
    for at in (at for at in sheet.free if sheet.roles[at] in ("week", "month") and at != position):
        sheet = sheet.spending(at, "")  # the date says it all
    if keep_year:
        return sheet.spending(position, "period")
    if short := next((x for x in distinct if re.fullmatch(r"\d\d?(\D)\d\d?\1\d\d", x)), ""):
        text = _("In dates such as {date}, the last two digits are taken as the year.", date=short)
        sheet = sheet.noting(text, position=position)
    years = np.empty(len(distinct), object)  # what is no date stays, to be named later
    years[:] = [
        float(part[0]) if part else text for part, text in zip(parts, distinct, strict=True)
    ]
    return sheet.spending(position, "date").with_column(
        "year", sheet.headers[position], years[codes]
    )


def _in_its_order(
    sheet: Shaped, position: int, texts: Iterable[str], order: str
) -> tuple[Shaped, bool]:
    """Whether the day comes first. What only suggests it gets a note, and else a question."""
    dates = {x: own for x in texts if _is_numeric_order(x) and (own := _parts(x))}
    parts = list(dates.values())
    if any(max(x[1:]) > 12 for x in parts) or all(x[1] == x[2] for x in parts):
        return sheet, not any(x[2] > 12 for x in parts)
    if order:
        return sheet, order == "day_first"
    example = next(text for text, x in dates.items() if x[1] != x[2])
    day_first = _likely_order(parts)
    if day_first is None and (sheet.delimiter == ";" or "." in example):  # never American
        day_first = True
    example = example.removesuffix("/2000")
    if day_first is None:
        text = _(
            "In dates such as {date}, either the day or the month may come first.", date=example
        )
        question = sheet.problem(text, position=position, asks="dates")
        return replace(sheet, notes=(*sheet.notes, question)), True
    text = (
        _("In dates such as {date}, the day is taken to come first.", date=example)
        if day_first
        else _("In dates such as {date}, the month is taken to come first.", date=example)
    )
    return sheet.noting(text, position=position), day_first


def _likely_order(parts: list[Parts]) -> bool | None:
    """True for the day first, if only that reading makes a log of these dates; None if both do."""
    readings = {True: [(y, b, a) for y, a, b in parts], False: parts}
    today = date.today().timetuple()[:3]

    def is_monthly(dates: list[Parts]) -> bool:
        return len(dates) > 3 and {x[2] for x in dates} == {1}

    def is_daily(dates: list[Parts]) -> bool:
        following = {(year, month, day + 1) for year, month, day in dates}
        return len(dates) > 3 and len(following & {*dates}) > len(dates) / 2

    def is_past(dates: list[Parts]) -> bool:
        return max(dates) <= today

    def is_sorted(dates: list[Parts]) -> bool:
        return len(dates) > 2 and sorted(dates) in (dates, dates[::-1])

    for test in (is_past, is_monthly, is_daily, is_sorted):
        if len(passed := [first for first, dates in readings.items() if test(dates)]) == 1:
            return passed[0]
    return None


def _spanning(sheet: Shaped, spans: Floats) -> Shaped:
    return replace(sheet, cells=sheet.cells.assign(day=spans[:, 0], days=spans[:, 1]))


def _at_their_rhythm(spans: Floats, header: str) -> Floats:
    """Dates that come once a year, a month or a week stand for that year, month or week."""
    days = np.unique(spans[spans[:, 1] == 1, 0])
    step = np.median(np.diff(days)) if len(days) > 2 else 0
    dates = np.nan_to_num(spans[:, 0]).astype(int).astype("datetime64[D]")
    months, is_day = dates.astype("datetime64[M]"), (spans[:, 1] == 1)
    places = {*(dates - months)[is_day].astype(int)}, {*(months + 1 - dates)[is_day].astype(int)}
    if step > 300 and len({*dates[is_day].astype("datetime64[Y]")}) == len(days):
        return spans * np.nan
    if 28 <= step <= 31 and min(map(len, places)) == 1:
        first, following = (x.astype("datetime64[D]").astype(int) for x in (months, months + 1))
        return np.where(is_day[:, None], np.column_stack([first, following - first]), spans)
    if step == 7 and not (np.diff(days)[np.diff(days) < 28] % 7).any():
        starts = has_word(header, "starting, beginning, commencing, début")
        return np.where(is_day[:, None], spans + np.array([0 if starts else -6, 6]), spans)
    return spans


def _days(cells: pd.Series) -> pd.Series:
    texts = cells.astype("str").str.strip().str.replace(_TIME, "", regex=True)
    if not texts.str.contains(".", regex=False).any():
        return texts
    return texts.str.replace(r"^(\d+)\.\d*$", r"\1", regex=True)


def _is_numeric_order(text: str) -> bool:
    """Whether the text leaves open which of its first two numbers is the month."""
    return bool(re.match(r"\d\d?\W\d\d?\W", text))


def _parts(text: str, months: bool = False) -> Parts | None:
    """With `months`, `2009-10` is October and not a winter."""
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
        return (year, month, 0) if months or not found[1] or month != (year + 1) % 100 else None
    if found := re.fullmatch(r"(\d{4})-?[WS](\d\d)", text):
        return int(found[1]), 0, int(found[2])
    named = meaning_of(re.sub(r"[\d\W]+", " ", text)).month  # 12 mars 2021, or 12-Mar-21
    numbers = sorted(re.findall(r"[0-9]+", text), key=len) if named else []
    if numbers and (len(numbers[-1]) == 4 or len(numbers) == 2):
        return _full_year(numbers[-1]), int(named), int(numbers[0]) if len(numbers) == 2 else 0
    return None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else 2000 + year - 100 * (2000 + year > date.today().year + 1)


def _span(parts: Parts, day_first: bool = False) -> Span:
    year, (month, day) = parts[0], (parts[2], parts[1]) if day_first else parts[1:]
    try:
        if month:
            return (date(year, month, day or 1) - _EPOCH).days, 1 if day else monthrange(
                year, month
            )[1]
        if not 1 <= day <= 53:
            return _UNKNOWN
        monday = date.fromisocalendar(year, 1, 1) + timedelta(weeks=day - 1)
    except ValueError:
        return _UNKNOWN
    return (monday - _EPOCH).days, 7
