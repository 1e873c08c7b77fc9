"""Files whose rows and columns are not those of a tidy table."""

import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from salmon_core.rivers.reading.problems import DataError
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.merge import merge
from tests.rivers.reading.reading import numbers, read, table, warned

SERIES = {
    ("Adults", "1SW"): "estimates adults 1SW",
    ("Adults", "MSW"): "estimates adults MSW",
    ("Géniteurs", "1HM"): "estimates spawners 1SW",
    ("Smolts", ""): "estimates smolts",
    ("Rod catch", "MSW"): "fishery rod_total MSW",
    ("Fry stocked", ""): "stocking fry",
}


def long(tidy):
    return tidy.to_csv(index=False)


def wide(tidy):
    named = tidy.assign(series=tidy["Stage"] + " " + tidy["Sea age"])
    return named.pivot(index=["River", "Year"], columns="series", values="Count").to_csv()


def two_header_rows(tidy):
    table = tidy.pivot(index=["River", "Year"], columns=["Stage", "Sea age"], values="Count")
    stages, ages = zip(*(table := table.sort_index(axis=1)).columns, strict=True)
    merged = ["" if stage in stages[:at] else stage for at, stage in enumerate(stages)]
    header = f"River,Year,{','.join(merged)}\n,,{','.join(ages)}\n"
    return header + table.to_csv(header=False)


def years_across(tidy):
    return tidy.pivot(index=["River", "Stage", "Sea age"], columns="Year", values="Count").to_csv()


def daily(tidy):
    """Each count over two days, with trout among them."""
    first = tidy["Count"] // 3
    days = (
        ("14/04/", first, "Salmon"),
        ("02/10/", tidy["Count"] - first, "Salmon"),
        ("03/10/", 9, "Trout"),
    )
    parts = (
        tidy.assign(Date=day + tidy["Year"].astype(str), Count=n, Species=s) for day, n, s in days
    )
    return pd.concat(parts).drop(columns="Year").to_csv(index=False, sep=";")


@pytest.mark.parametrize("reshaped", [long, wide, two_header_rows, years_across, daily])
@settings(max_examples=15, phases=[Phase.generate])
@given(
    st.dictionaries(
        st.tuples(
            st.sampled_from(["Aven", "Ellé"]),
            st.integers(2000, 2004),
            st.sampled_from(list(SERIES)),
        ),
        st.integers(0, 3000),
        min_size=1,
        max_size=12,
    ).filter(lambda cells: len({year for _river, year, _series in cells}) > 1)
)
def test_any_reshaping_of_a_tidy_table_reads_back_as_that_table(reshaped, cells):
    rows = [(river, year, *series, fish) for (river, year, series), fish in cells.items()]
    tidy = pd.DataFrame(rows, columns=["River", "Year", "Stage", "Sea age", "Count"])
    expected = {f"{river} {SERIES[series]} {year}": n for (river, year, series), n in cells.items()}
    assert numbers(read(reshaped(tidy), river=None)) == expected


def test_a_counter_gives_salmon_going_upstream():
    upload = read("daily-counter.csv", net=False)
    assert numbers(upload) == {"counts adults passed 2021": 8, "counts adults passed 2022": 11}
    assert all(word in warned(upload) for word in ("Alose", "dévalaison"))
    assert "whole numbers" not in warned(upload)
    shad = read("daily-counter.csv", where={"espece": "ALOSE"}, net=False)
    assert numbers(shad) == {"counts adults passed 2021": 40}
    with pytest.raises(DataError, match="The values are: Saumon atlantique, Alose"):
        read("daily-counter.csv", where={"Espèce": "Anguille"})
    with pytest.raises(DataError, match="No column is called Fish"):
        read("daily-counter.csv", where={"Fish": "Salmon"})


@pytest.mark.parametrize(
    "day",
    [
        "2021-03-12",
        "12/03/2021 14:05",
        "3/25/2021",
        "12.03.21",
        "12 mars 2021",
        "20210312",
        "44267",
    ],
)
def test_the_year_of_a_date(day):
    assert numbers(read(f"Date;Smolts\n{day};5\n{day};2")) == {"estimates smolts 2021": 7}


def test_a_part_year_is_flagged():
    weeks = [(y, w) for y in (2019, 2020, 2021) for w in range(10, 45 if y < 2021 else 20)]
    upload = read(
        "Year,Week,Upstream\n" + "".join(f"{y},{w},2\n" for y, w in weeks) + "2019,Total,70"
    )
    assert list(numbers(upload).values()) == [70, 70, 20]
    assert merge(River("Aa", {}), upload).river.unfinished == {"counter": [2021]}


def test_one_row_a_fish_counts_as_one():
    text = "Date;Taille;Sexe;Devenir\n4/3/2021;60;M;Conservé\n4/3/2021;60;;Conservé"
    text += "\n5/3/2021;80;F;Relâché"
    assert numbers(read(text)) == {"fishery kept 2021": 2, "fishery released 2021": 1}
    with pytest.raises(DataError, match="fit none"):  # this may be a count
        read("Date,Species,Nb obs\n2021-03-04,Salmon,5\n2021-03-05,Salmon,2")


def test_one_row_a_pass():
    columns = ("station", "area_m2", "pass1", "pass2", "pass3")
    expected = [["Mill", 120, 48, 24, 12], ["Ford", 90, 20, 9, 5]] * 2
    assert table(read("one-row-a-pass.csv"), "electrofishing", *columns) == expected


def test_a_pass_that_caught_no_young_salmon_is_a_zero():
    upload = read(
        "Année;Station;Espèce;Stade;Passage;Effectif\n2021;A;SAT;0+;1;30\n2021;A;SAT;1+;1;8\n"
        "2021;A;SAT;1+;2;3\n2021;B;TRF;0+;1;9\n2021;B;TRF;0+;2;4"
    )
    assert table(upload, "electrofishing", "station", "pass1", "pass2") == [
        ["A", 30, 0],
        ["B", 0, 0],
    ]


def test_fish_of_no_pass_are_not_dropped():
    text = "Year,Site,Species,Pass,Count\n2021,A,Salmon.,1,30\n2021,A,Trout,1,4\n2021,A,Salmon,2,9"
    assert table(read(text), "electrofishing", "pass1", "pass2") == [[30, 9]]
    with pytest.raises(DataError, match="row 4"):
        read(text.replace("Salmon,2", "Salmon,"))


def test_rows_that_differ_in_an_unread_column_are_not_called_duplicates():
    text = "Year,Team,Adults\n2019,North,30\n2019,South,40"
    with pytest.raises(DataError, match=r"Team.*North, South.*--where") as raised:
        read(text)
    assert "Duplicate" not in str(raised.value)
    assert numbers(read(text, where={"Team": "South"})) == {"estimates adults 2019": 40}
    with pytest.raises(DataError, match="Duplicate of row 2"):
        read(text.replace("South", "North"))


def test_the_same_fish_is_not_counted_at_two_stations():
    with pytest.raises(DataError, match="separate stations"):
        read("Date,Site,Adults\n2021-05-01,Low,3\n2021-05-02,High,3")


def test_many_rivers():
    assert numbers(read("three-rivers.csv", river=None))["Ellé estimates adults 2020"] == 647
    assert numbers(read("three-rivers.csv", river="elle"))["estimates adults 2020"] == 647
    with pytest.raises(DataError, match="several rivers: Aven, Ellé, Odet"):
        read("three-rivers.csv")
    with pytest.raises(DataError, match="--stage"):
        read("years-across.csv", river=None)
    for text in ("years-across.csv", "Year,Aven,Ellé\n2020,127,647"):
        assert numbers(read(text, river=None, stage="smolts"))["Ellé estimates smolts 2020"] == 647


def test_a_list_of_dams_makes_the_zones():
    upload = read("Barrage;Distance à la mer (km)\nHaut;40\nBas;5")
    assert table(upload, "barriers", "barrier", "zone_below", "zone_above") == [
        ["Bas", "Below Bas", "Bas – Haut"],
        ["Haut", "Bas – Haut", "Above Haut"],
    ]
    assert table(upload, "zones", "zone") == [["Below Bas"], ["Bas – Haut"], ["Above Haut"]]


def test_names_of_dams_keep_their_spaces():
    upload = read("Our river\nDam\nSeuil aval\nGrand barrage")
    assert table(upload, "barriers", "barrier") == [["Seuil aval"], ["Grand barrage"]]


def test_returns_by_age_give_recruits():
    pairs = table(read("returns-by-age.csv"), "stock_recruitment", "year", "stock", "recruits")
    assert len(pairs) == 9 and pairs[0] == [2005, 300, 130 + 220 + 55]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("1.1;2.1;1.2;2.2", lambda run: f"{run * 0.2};{run * 0.4};{run * 0.1};{run * 0.3}"),
        ("Retours;3 ans;4 ans;5 ans", lambda run: f"{run};0,2;0,5;0,3"),
        ("Run;Age 3 (%);Age 4 (%);Age 5 (%)", lambda run: f"{run};20;50;30"),
    ],
)
def test_ages_as_numbers_or_as_shares_of_the_run(header, row):
    rows = "".join(f"{2000 + n};90;{row(200 + 10 * n)}\n" for n in range(7))
    pairs = table(read(f"Year;Spawners;{header}\n{rows}"), "stock_recruitment", "year", "recruits")
    assert pairs == [[2000, pytest.approx(46 + 120 + 75)], [2001, pytest.approx(48 + 125 + 78)]]


def test_a_row_for_each_age_with_the_spawners_repeated():
    rows = "".join(f"{2000 + n},{age},{10 * age + n},50,0.1\n" for n in range(6) for age in (3, 4))
    upload = read(f"Year,Age,Returns,Spawners,Spawners CV\n{rows}")
    pairs = table(upload, "stock_recruitment", "stock", "recruits", "stock_log_sd")
    assert pairs == [[50, recruits, pytest.approx(0.09975, abs=1e-5)] for recruits in (77, 79)]
