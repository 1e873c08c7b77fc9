from dataclasses import replace

import pytest

from salmon_core import api
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import stage_series
from salmon_core.status.answer import river_status
from salmon_core.status.section import status_section
from tests.builders import river_of

TABLES = {
    "estimates": "year,stage,median,lower,upper,surveyed\n2020,adults,200,160,250,yes\n"
    "2021,adults,900,,,no",
    "fecundity": "group,eggs_per_female,female_share\nall,4000,0.5",
    "limits": "year,limit_eggs\n2000,300000",
}


def status_of(**tables):
    return river_status(river_of(**{**TABLES, **tables}), stored_only)


def test_a_verdict_needs_no_life_cycle_and_only_surveyed_years():
    status = status_of()
    assert (status.verdict, status.year, round(status.limit.equivalents.spawners)) == (
        "above",
        2020,
        150,
    )
    assert status.attainment.summary["median"] == pytest.approx(200 / 150, rel=1e-3)


@pytest.mark.parametrize(
    ("tables", "killed"),
    [
        ({"fishery": "year,rod_total\n2020,50"}, 50),
        (
            {
                "fishery": "year,kept,released\n2020,44,100",
                "assumptions": f"assumption,likely\nrelease_deaths,{6 / 85.6}",
            },
            50,
        ),
        ({"fishery": "year,group,rod_total\n2020,1SW,30\n2020,MSW,20\n2020,all,50"}, 50),
        ({"counts": "year,stage,event,fish\n2020,adults,catch,40\n2020,adults,broodstock,10"}, 50),
        (
            {
                "fishery": "year,rod_total\n2020,50",
                "counts": "year,stage,event,fish\n2020,adults,catch,50",
            },
            50,
        ),
    ],
)
def test_a_known_catch_comes_off_once(tables, killed):
    status = status_of(**tables)
    assert stage_series(status.river, "spawners").medians() == pytest.approx(
        [200 - killed], rel=1e-3
    )
    assert (status.verdict, status.p_above) == ("uncertain", pytest.approx(0.5, abs=0.01))
    assert status.limit.equivalents.adults == pytest.approx(200, rel=1e-3)


def test_a_catch_also_comes_off_the_spawners_of_a_trap(tmp_path):
    before = api.abundance("Bresle", "spawners")["rows"][-3]
    (tmp_path / "catch.csv").write_text(f"year,rod_total\n{before['year']},60")
    api.import_river(tmp_path / "catch.csv", "Bresle")
    after = api.abundance("Bresle", "spawners")["rows"][-3]
    assert (after["group"], after["median"]) == ("all", pytest.approx(before["median"] - 60))


@pytest.mark.parametrize(
    ("missing", "tables", "cause"),
    [
        ("limits", {}, "no conservation limit"),
        ("estimates", {}, "no yearly numbers"),
        ("", {"limits": "year,limit_eggs_per_m2\n2000,3"}, "no area of that kind"),
    ],
)
def test_without_a_verdict_the_cause_is_named(missing, tables, cause):
    river = river_of(**{**TABLES, **tables})
    river = replace(river, tables={name: x for name, x in river.tables.items() if name != missing})
    status = river_status(river, stored_only)
    assert status.verdict == "unknown" and cause in status_section(status).answer


def test_no_imputed_year_is_stated_as_fact():
    status = api.status("Oir")
    # Its last fish come back after two years in the river and two at sea.
    assert status["year"] == status["indicators"]["wild_renewal"]["last_year"] + 4 == 2013
    assert api.status("Bresle")["indicators"]["population_level"]["last_year"] == 2013


def test_a_candidate_that_the_data_do_not_locate_is_not_turned_into_fish():
    found = api.conservation_limit("Oir")
    assert found["outside_observed"] and found["limit_spawners"] is None
    assert 0.8 < found["risk_at_limit_in_force"] < 1
    assert "52 spawners" in found["answer"] and "85," not in " ".join(found["notes"])
