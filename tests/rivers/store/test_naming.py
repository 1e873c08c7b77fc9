"""Many rivers at once, remembered mappings, renaming and deleting."""

from pathlib import Path

import pytest

from salmon_core import api
from salmon_core.rivers.store.rivers import histories, load_river
from tests.builders import assert_same_tables
from tests.rivers.reading.reading import CASES


@pytest.fixture
def load(tmp_path, salar):
    def run(text, *flags, name="a.csv", status=0):
        (tmp_path / name).write_text(text)
        return salar("import", tmp_path / name, *flags, status=status)

    return run


def medians(river):
    return load_river(river).table("estimates")["median"].tolist()


def test_many_rivers_are_stored_together_or_not_at_all(salar, load):
    result = salar("import", CASES / "three-rivers.csv")
    assert result["rivers"] == ["Aven", "Ellé", "Odet"] and medians("elle") == [640, 647, 654]
    assert result["columns"][1] == {
        "header": "Adults", "table": "estimates", "column": "median",
        "meaning": "Number of returning adults",
    }  # fmt: skip
    load("year,stage,captured,marked\n2001,smolts,100,40", "--river", "Odet")
    both = "river,year,stage,captured,recaptured\nGoyen,2001,smolts,9,1\nOdet,2001,smolts,100,41"
    assert "already stored" in load(both, status=2) and "goyen" not in histories()
    assert "--river" in load("year,adults\n2001,5", status=2)


def test_next_years_export_imports_in_one_step(load, salar):
    flags = ("--column", "adults=vus", "--where", "lot=A")
    load("an,lot,vus\n2001,A,5\n2001,B,6", "--river", "Aa", *flags, "--dry-run")
    later = "an,lot,vus\n2002,A,7\n2002,B,8"
    load(later, "--river", "Aa", status=2)  # a dry run confirms nothing
    load("an,lot,vus\n2001,A,5\n2001,B,6", "--river", "Aa", *flags)
    salar("rename", "Aa", "Liane")
    assert "choices" in load(later, "--river", "Liane", name="b.csv")["warnings"][0]
    assert medians("Liane") == [5, 7]
    load(later, "--river", "Other", status=2)
    load("an,lot,vus,autre\n2003,A,9,1", "--river", "Liane", status=2)


def test_years_across_are_the_same_headers_a_year_later(load):
    load("River,2019,2020\nAven,1,2", "--stage", "adults")
    load("River,2019,2020,2021\nAven,1,2,3")
    assert medians("Aven") == [1, 2, 3]


def test_scenarios_follow_a_river_and_a_bundled_one_stays_away(salar):
    api.restore(Path(__file__).with_name("formats") / "schema-3.zip")
    before = load_river("Allier")
    assert "already a river" in salar("rename", "Allier", "scorff", status=2)
    salar("rename", "allier", "Haut-Allier")
    assert "allier" not in histories()
    salar("delete", "Haut-Allier")
    assert {"allier", "haut-allier"}.isdisjoint(histories())
    salar("delete", "haut-allier", "--undo")
    assert_same_tables(load_river("Haut-Allier"), before)
    assert [x["name"] for x in api.scenarios("Haut-Allier")["scenarios"]] == ["Sans barrage"]


def test_a_deleted_rivers_name_starts_afresh_and_nothing_is_lost(load, salar):
    load("year,adults\n2001,5", "--river", "Aa")
    assert medians("Aa") == [5]
    salar("delete", "Aa")
    assert load("year,adults\n2002,7", "--river", "Aa")["data_version"] == 1
    assert medians("Aa") == [7]
    assert "already a river" in salar("delete", "Aa", "--undo", status=2)
    salar("rename", "Aa", "Liane")
    salar("delete", "Aa", "--undo")
    assert (medians("Aa"), medians("Liane")) == ([5], [7])


def test_a_river_renamed_after_a_bundled_one_keeps_its_own_data(salar):
    oir = load_river("Oir")
    salar("delete", "Scorff")
    salar("rename", "Oir", "Scorff")
    assert_same_tables(load_river("Scorff"), oir)


def test_an_import_that_would_end_the_scenarios_says_so(load):
    warnings = load("Dam\nKerlo", "--river", "Scorff", "--dry-run")["warnings"]
    assert any("put an end to “Scenarios”" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,kept,catch_rate\n2001,5,0", "cannot be 0"),
        ("year,kept,catch_rate\n2001,5,1.2", "not a share"),
        ("year,kept,catch_rate_low,catch_rate,catch_rate_high\n2001,5,0.4,0.3,0.5", "not decrease"),
        ("dam,smolt_loss_low,smolt_loss,smolt_loss_high\nA,0.1,0.3,0.2", "not decrease"),
        ("setting,value\nlatitude,147", "decimal degrees"),
    ],
)
def test_impossible_rates_and_places_are_refused(load, text, cause):
    assert cause in load(text, "--river", "Aa", status=2)
