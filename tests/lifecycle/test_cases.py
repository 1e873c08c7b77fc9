"""Rivers on which scenarios once misled. Their true effects come from the runs that made them."""

from functools import partial
from pathlib import Path

import pytest

from salmon_core import api
from salmon_core.lifecycle.answer import with_dam
from salmon_core.rivers.answer import import_answer, with_typed
from salmon_core.rivers.reading.upload import FORM, Upload
from salmon_core.rivers.store.rivers import load_river
from salmon_core.workflow.readiness import lost_analyses
from trials.kinds import draw_river
from trials.scenarios import KINDS

pytestmark = pytest.mark.slow
CASES = Path(__file__).parents[1] / "cases" / "rivers"


def case(name):
    api.import_river(CASES / name, name)
    return partial(api.project, name)


def holds(result, truth):
    return result["difference"]["paired"]["q025"] <= truth <= result["difference"]["paired"]["q975"]


def test_steady_stocking_cannot_be_told_from_the_wild():
    stopped = case("steady-stocking")(stocking=0)
    assert holds(stopped, -16) and "cannot tell hatchery fish from wild" in stopped["answer"]
    assert "Marking a release, or pausing" in stopped["warnings"][0]


@pytest.mark.lengthy
def test_stopping_frees_the_broodstock_and_marks_settle_it(tmp_path):
    project = case("useless-stocking")
    stopped = project(stocking=0)
    assert holds(stopped, 51) and not any("eggs per female" in x for x in stopped["warnings"])
    assert (project()["below"], stopped["below"]) == pytest.approx((521, 422), abs=1)

    marks = tmp_path / "counts.csv"
    rows = (
        f"{year},adults,catch,{origin},{fish}"
        for year in range(2018, 2027)
        for origin, fish in (("wild", 60), ("stocked", 0))
    )
    marks.write_text("\n".join(["year,stage,event,origin,fish", *rows]))
    api.import_river(marks, "useless-stocking")
    known = project(stocking=0)
    assert known["difference"]["paired"]["q025"] > stopped["difference"]["paired"]["q025"] / 4
    assert known["difference"]["adults"] > 0 and "cannot tell" not in known["answer"]


def test_the_first_year_is_already_born_and_stocked_fry_are_crowded():
    project = case("smolts-total")
    first = (today := project())["years"][0]
    assert first["q25"] < 227 < first["q75"] and first["p_below"] > 0.9
    assert any("assumed to be grilse" in note for note in today["notes"])
    few, many = (project(stocking=fry, levers={"fry_survival": 0.05}) for fry in (7000, 70_000))
    assert holds(few, 6) and holds(many, 48)
    assert many["difference"]["adults"] < 9 * few["difference"]["adults"]


def test_a_lost_stock_stays_lost_unless_fish_are_stocked_or_stray_in():
    project = case("extinct")
    today = project()
    assert today["years"][0]["year"] == 2027 and today["answer"].startswith("No adult returns")
    assert {(x["q975"], x["p_few"]) for x in today["years"]} == {(0, 1)}
    assert today["figures"]["Chance of under 20 adults (2046)"] == "> 99%"
    assert project(stocking=50_000)["median_returns"] > 0
    assert project(levers={"strays": 5})["years"][0]["median"] == 5


def test_every_dam_has_a_lever_that_acts():
    project = case("two-dams")
    mill = project(passage={"Old Mill": 1})
    assert holds(mill, 245) and holds(project(passage=1), 7)
    assert project(passage={"High Weir": 1})["years"] == project(passage=1)["years"]
    # With 30% more room and 30% more stocking, the same river is simply 30% larger.
    by_share, by_area, by_length = (
        project(stocking=1.3, levers=levers, years=60)["years"][-1]["median"]
        for levers in ({"habitat": 0.3}, {"habitat_m2": 66_000}, {"habitat_km": 6.6})
    )
    assert by_share == by_area == by_length
    assert by_share / project(years=60)["years"][-1]["median"] == pytest.approx(1.3, abs=0.04)


def test_adults_alone_give_every_lever(tmp_path):
    simulated = draw_river(
        KINDS["scenarios, without juveniles"] | {"zones": 1, "stocking": "none"}, 3
    )
    for name, text in simulated.files().items():
        (tmp_path / f"{name}.csv").write_text(text)
    api.import_river(tmp_path, "Aa")
    river = load_river("Aa")
    dams = with_dam(river, "Mill", above=0.6, passage=0.5, smolt_loss=0.2)
    import_answer(with_typed(Upload(FORM, ()), {"barriers": dams}), "Aa", lost_analyses, store=True)
    today = api.project("Aa")
    assert today["converged"] and "Borrowed productivity" in today["labels"]
    assert any("borrowed from 13" in x and "narrow" in x for x in today["warnings"])
    assert today["years"][0]["median"] == pytest.approx(
        api.forecast("Aa")["years"][0]["median"], rel=0.03
    )
    for lever, value, sign in (
        ("stocking", 50_000, 1), ("passage", 1, 1), ("habitat", 0.3, 1), ("catch_rate", 0.6, -1),
        ("hot_summers", 0.5, -1), ("survival_change", 0.2, 1),
    ):  # fmt: skip
        assert sign * api.project("Aa", levers={lever: value})["difference"]["adults"] > 0
