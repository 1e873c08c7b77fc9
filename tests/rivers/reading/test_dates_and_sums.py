"""The order of day and month, and parts that are added up."""

import io

import pandas as pd
import pytest

from salmon_core.rivers.reading.problems import DataError
from tests.rivers.reading.reading import numbers, read, table, warned


def first_date(dates, **options):
    upload = read("Date,Counter\n" + "".join(f"{x},5\n" for x in dates), **options)
    return table(upload, "dated", "date", "days")[0]


@pytest.mark.parametrize(
    ("pattern", "first"),
    [
        ("7/{}/2021", ["2021-07-01", 1]),
        ("{}/7/2021", ["2021-07-01", 1]),
        ("1/{}/2021", ["2021-01-01", 31]),
        ("{}/1/2021", ["2021-01-01", 31]),
    ],
)
def test_the_rhythm_of_dates_settles_their_order(pattern, first):
    assert first_date(map(pattern.format, range(1, 13))) == first


def test_an_order_that_nothing_settles_is_asked():
    with pytest.raises(DataError, match="month_first=Date"):
        first_date(["7/3/2021"])
    assert first_date(["7/3/2021"], columns={"month_first": "Date"})[0] == "2021-07-03"
    assert first_date(["7/3/2021"], columns={"day_first": "Date"})[0] == "2021-03-07"


def catches(rows, header="District"):
    text = f"Year,{header},Rod catch\n" + rows.replace(" 20", "\n20")
    upload = read(text, columns={"sum": header} if header == "District" else None)
    return list(numbers(upload).values()), warned(upload)


@pytest.mark.parametrize("header", ["District", "Beat"])
@pytest.mark.parametrize("name", ["All Scotland", "Whole river", "Scotland", "Total"])
def test_a_subtotal_is_not_added_to_its_parts(header, name):
    rows = f"2023,A,100 2023,B,50 2023,{name},150 2024,A,110 2024,B,60 2024,{name},170"
    assert catches(rows, header)[0] == [150, 170]


def test_a_sum_by_chance_is_kept_and_named():
    fish, notes = catches("2023,A,10 2023,B,20 2023,C,30")
    assert fish == [60] and "“C” equals the sum" in notes
    assert catches("2023,A,10 2023,B,25 2023,All Saints,30")[0] == [65]


def test_a_blank_part_names_its_year():
    fish, notes = catches("2023,A,10 2023,B,20 2024,A, 2024,B,25")
    assert fish == [30] and "2024 is left out, since a part of it is blank: A" in notes
    assert catches("2024,A, 2024,B,25 2024,Total,40")[0] == [40]


def test_yearly_sheets_add_up():
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        for name, kept in (("Upper", [10, 10]), ("Lower", [20, None])):
            rows = pd.DataFrame({"Year": [2023, 2024], "Kept": kept, "Released": 4})
            rows.to_excel(book, sheet_name=name, index=False)
    upload = read(content.getvalue(), "a.xlsx", columns={"sum": "sheet"})
    assert sorted(numbers(upload).values()) == [8, 8, 30] and "2024 is left out" in warned(upload)


def test_a_net_count_may_be_negative():
    upload = read("Date,Net count\n2024-05-01,10\n2024-06-03,-2", stage="counter")
    assert table(upload, "counts", "event", "fish") == [["passed", 8]]


def test_a_rising_run_is_no_running_total():
    days = enumerate(pd.date_range("2024-05-01", "2024-06-30").date)
    text = "Date,Counter\n" + "".join(f"{day},{at**2 // 500}\n" for at, day in days)
    assert "running total" not in warned(read(text))


def test_an_empty_log_is_no_list_of_fish():
    with pytest.raises(DataError):
        read("Date,Counter\n2024-05-01,\n2024-05-02,", stage="counter")
