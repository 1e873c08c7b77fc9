"""A second file completes the first, and no fish is lost or counted twice."""

import pytest

from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.merge import merge
from tests.rivers.reading.reading import numbers, read, table, warned
from tests.rivers.store.test_dated import merged

SHARE = "Year,Released (%)\n2025,90"
SPLIT = "Year,Kept,Released\n2024,100,20\n2025,100,20"
GEARS = "{},{},Catch\n{when},Fly,30\n{when},Spinning,20\n{when},Drift net,200"


def fates(river):
    return river.table("fishery")[["kept", "released"]].to_numpy().tolist()


def stored(upload):
    return {line.header: line.stored for line in upload.account}


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        (SPLIT, [[100, 20], [12, 108]]),
        ("Year,Rod catch\n2025,100", [[10, 90]]),
        ("Year,Kept\n2025,5", [[5, 45]]),
    ],
)
def test_a_share_released_splits_the_stored_catch_once(first, expected):
    river = merged(first, SHARE)
    assert fates(river) == expected
    assert not merge(river, read(SHARE)).changes


@pytest.mark.parametrize("first", ["Year,Rod catch\n2024,9", "Year,Rod catch 1SW\n2025,9"])
def test_a_share_of_no_catch_is_refused(first):
    with pytest.raises(DataError, match="has none for 2025"):
        merged(first, SHARE)


def test_a_blank_share_erases_no_catch():
    later = "Year,Released (%),Catch rate (%)\n2024,,20\n2025,50,20"
    assert fates(merged(SPLIT, later)) == [[100, 20], [60, 60]]


def test_a_share_beside_a_blank_catch_is_left_out():
    later = "Year,Rod catch,Released (%)\n2024,200,25\n2025,,90"
    assert fates(merged(SPLIT, later)) == [[150, 50], [100, 20]]
    assert stored(read(later))["Released (%)"] == 25
    assert "left out for 2025" in warned(read(later))


def test_several_rod_methods_beside_nets_raise_the_question_of_summing():
    with pytest.raises(DataError, match=r"added together.*Fly, Spinning\. Nets") as error:
        read(GEARS.format("Year", "Method", when=2020))
    assert [problem.asks for problem in error.value.problems] == ["sum"]


@pytest.mark.parametrize("header", ["Method", "Technique"])
@pytest.mark.parametrize(("time", "when"), [("Year", 2020), ("Date", "2020-07-15")])
def test_methods_that_are_summed_keep_the_nets_apart(header, time, when):
    found = numbers(read(GEARS.format(time, header, when=when), columns={"sum": header}))
    assert found == {"fishery rod_total 2020": 50, "counts adults catch_below 2020": 200}


@pytest.mark.parametrize(
    "header",
    [
        "Part de l'habitat en amont (%)",
        "Part d\u2019habitat amont (%)",
        "Habitat above (%)",
        "Share of the habitat upstream (%)",
        "% of habitat above",
    ],
)
def test_a_dam_has_its_share_of_the_habitat(header):
    upload = read(f"Barrage;Franchissement (%);{header}\nMoulin Neuf;40;60")
    assert table(upload, "barriers", "upstream_passage", "habitat_above") == [[0.4, 0.6]]
    assert not merge(River("Aa", {}), upload).notes


def test_a_dam_with_no_share_of_the_habitat_warns():
    river = merged("Year,Counter,Area (ha)\n2020,400,25")
    (note,) = merge(river, read("Dam,Passability (%)\nMill,40")).notes
    assert "Scenarios cannot run" in note.text and "Mill" in note.text


def test_months_and_their_total_are_stored_once():
    upload = read("Année;Mai;Juin;Total\n2020;5;10;15\n2021;1;2;40\n2022;;;7", stage="rod_catch")
    assert stored(upload) == {"Mai": 5, "Juin": 10, "Total": 47}
    assert sum(numbers(upload).values()) == 62
