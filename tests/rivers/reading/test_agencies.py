"""Invented files, in the habits of agencies in Britain, Ireland, Norway and Canada."""

import pytest

from salmon_core.rivers.reading.problems import DataError
from tests.rivers.reading.reading import numbers, read, table, warned


def of_2020(upload):
    return {key[:-5]: fish for key, fish in numbers(upload).items() if key.endswith("2020")}


@pytest.mark.parametrize(
    "content",
    [
        "Year,Salmon kept,Grilse kept\n2020,10,30",
        "Year,Method,Salmon,Grilse\n2020,Rod retained,10,30",
        "Year,Species,Kept\n2020,Salmon,10\n2020,Grilse,30\n2020,Sea trout,99",
        "Année;Saumons conservés;Castillons conservés\n2020;10;30",
    ],
)
def test_salmon_beside_grilse_are_the_older_fish(content):
    upload = read(content)
    assert of_2020(upload) == {"fishery kept MSW": 10, "fishery kept 1SW": 30}
    assert "Beside grilse" in warned(upload)


def test_salmon_that_may_include_the_grilse_stay_the_total():
    upload = read("Year,Salmon kept,Grilse kept\n2020,40,30")
    assert of_2020(upload) == {"fishery kept": 40, "fishery kept 1SW": 30}
    assert "grilse included" in warned(upload)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("År;Smålaks avlivet;Storlaks avlivet\n2020;7;..\n2021;1;2", {"fishery kept small": 7}),
        ("Year / Année,Spawners / Géniteurs\n2020,7", {"estimates spawners": 7}),
        (
            "Year,Retained (<63 cm),Released (>=63 cm)\n2020,7,3",
            {"fishery kept small": 7, "fishery released large": 3},
        ),
        (
            "Year,Gear,Kept\n2020,Rod,7\n2020,Drift net,900",
            {"fishery kept": 7, "counts adults catch_below": 900},
        ),
        (
            "Year,Beat,Rod catch\n2020,Top,3\n2020,Foot,4\n2020,Grand Total,7",
            {"fishery rod_total": 7},
        ),
        (
            ",Salmon,,Sea trout,\nYear,Caught,Kept,Caught,Released\n2020,7,3,90,80\n2021,7,3,90,80",
            {"fishery rod_total": 7, "fishery kept": 3},
        ),
        (
            "Year,Sea age,Returns\n2020,1SW,7\n,MSW,3",
            {"estimates adults 1SW": 7, "estimates adults MSW": 3},
        ),
    ],
)
def test_what_is_read(content, expected):
    assert of_2020(read(content)) == expected


def test_rivers_named_once_and_their_subtotals():
    content = "River,Year,Returns\nAa,2019,1\n,2020,2\nBb,2019,3\n,2020,4\nNorth total,2020,6"
    found = of_2020(read(content, river=None))
    assert found == {"Aa estimates adults": 2, "Bb estimates adults": 4}


@pytest.mark.parametrize(
    "content",
    [
        "Year,Month,Kept\n2020,May,5\n2020,June,6\n2020,Whole season,11",
        "Year,Month,Kept\n2020,5,5\n2020,6,6\n2020,Annual total,11",
        "Year,Month,Kept\n2019,5,5\n2019,6,6\n2020,All,11",
        "Date,Gear,Kept\n21/04/2020,Fly,5\n21/04/2020,Spin,6\n21/04/2020,Total,11",
        "Date,Gear,Kept\n21/04/2020,Fly,5\n21/04/2020,All,5\n22/04/2020,All,6",
    ],
)
def test_a_row_that_sums_others_is_not_added_to_them(content):
    assert of_2020(read(content)) == {"fishery kept": 11}


def test_namesakes_in_two_regions_are_two_rivers():
    content = (
        "Year,Region,River,Kept\n2020,East,Esk,5\n2020,West,ESK ,6\n2019,A,Dee,1\n2020,B,Dee,2"
    )
    assert of_2020(read(content, river=None)) == {
        "Esk (East) fishery kept": 5,
        "ESK (West) fishery kept": 6,
        "Dee fishery kept": 2,
    }


def test_a_winter_belongs_to_the_year_of_its_run():
    upload = read("Saison;Frayères\n2009-10;5\n2019-2020;6\n2020/21;7")
    assert table(upload, "redds", "year", "redds") == [[2009, 5], [2019, 6], [2020, 7]]


def monthly(counts):
    return "Date,Counter\n" + "".join(f"2020-{m:02}-01,{n}\n" for m, n in enumerate(counts, 1))


@pytest.mark.parametrize(
    ("doubtful", "plain", "said"),
    [
        (
            "In thousands\nYear,Returns\n2020,7",
            "In thousands\nYear,Returns (thousands)\n2020,7",
            "a unit",
        ),
        ("Weight (kg)\nYear,Kept\n2020,7", "Weight (kg)\nYear,Kept (kg)\n2020,7", "a unit"),
        (
            "Year,Month,Kept\n2020,May,5\n2020,Mar-Oct,5",
            "Year,Month,Kept\n2020,May,5\n2020,Oct,5",
            "name no day",
        ),
        ("Sea trout\nYear,Kept\n2020,7", "Salmon and sea trout\nYear,Kept\n2020,7", "“trout”"),
        ("Year,1SW,MSW,Total\n2020,7,3,20", "Year,1SW,MSW,Total\n2020,7,3,10", "more than the sea"),
        (
            monthly([0, 1, 3, 9, 20, 40, 45, 46]),
            monthly([0, 1, 3, 9, 20, 40, 45, 6]),
            "running total",
        ),
    ],
)
def test_what_is_doubted(doubtful, plain, said):
    assert said in warned(read(doubtful)) and said not in warned(read(plain))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Aa\nYear,Returns\n2000,1\n\nBb\nYear,Returns\n2001,5", "second table"),
        ("Year,Method,Released\n2020,Net and coble,900", "Of a net catch"),
        ("Year,Returns\n1984-1991,500\n1992-1996,450", "1984-1991"),
        ("Year,1SW,MSW,Released\n2020,7,3,4", "Nothing says"),
        ("Year,Salmon (number),Salmon (kg)\n2020,7,20", "Nothing says"),
    ],
)
def test_what_is_refused(content, said):
    with pytest.raises(DataError, match=said):
        read(content)


def test_a_title_repeated_on_each_page_is_no_second_table():
    upload = read("Aa\nYear,Returns\n2019,1\nAa\nYear,Returns\n2020,5")
    assert of_2020(upload) == {"estimates adults": 5}
