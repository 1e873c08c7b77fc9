"""Every question, asked of every river: the limits, the years and the verdicts agree."""

import html
import re

import numpy as np
import pytest

from salmon_core import api
from tests.builders import yearly_river

OFFICIAL = {"Nivelle": 499, "Scorff": 331, "Oir": 52, "Bresle": 108}


def ask_everything(name):
    options = {"Today": {}, "Other": {"stocking": 2}}
    answers = {
        "rivers": next(x for x in api.rivers()["rivers"] if x["name"] == name),
        "status": api.status(name),
        "project": api.project(name, save_as="Today"),
        "scenarios": api.scenarios(name),
        "decide": api.decide(name, options=options),
    }
    answers["helps"] = api.what_helps(name)
    if name == "Allier":
        return answers
    return {**answers, "limit": api.conservation_limit(name), "forecast": api.forecast(name)}


def assert_one_story(name, basis, folder):
    answers = ask_everything(name)
    status, project, decided = answers["status"], answers["project"], answers["decide"]
    limit = status["limit_in_force"]
    assert limit["basis"] == basis
    assert all(answer["limit_in_force"] == limit for answer in answers.values())
    assert limit["adults"] >= limit["spawners"]
    assert (
        project["below"]
        == decided["limit"]
        == answers["scenarios"]["below"]
        == round(limit["adults"])
    )
    assert answers["scenarios"]["scenarios"][-1]["years"] == project["years"]
    assert decided["actions"][0]["median_returns"] == project["median_returns"]
    assert f"Data to {project['years'][0]['year'] - 1}." in " ".join(project["notes"])
    api.report(name, folder / "report.html")
    report = html.unescape((folder / "report.html").read_text().split("<body>")[1])
    (stated,) = (x for x in project["notes"] if x.startswith("The conservation limit"))
    assert status["answer"] in report and stated in report
    assert f"{project['below']:,.0f}" in stated
    if name == "Allier":
        assert status["verdict"] == "unknown"
        return limit
    last_run = [x for x in api.abundance(name)["rows"] if x["group"] == "all"][-1]
    assert status["year"] == status["years"][-1]["year"] == last_run["year"]
    assert answers["forecast"]["years"][0]["year"] == last_run["year"] + 1
    counted = api.ledger(name)["years"][-1]
    assert counted["run"]["median"] == pytest.approx(last_run["median"], rel=0.005)
    unit = "eggs" if limit["eggs"] else "spawners"
    assert status["years"][-1]["attainment"]["median"] == pytest.approx(
        counted[unit]["median"] / limit[unit]
    )
    assert status["verdict"] == ("above" if last_run["median"] > limit["adults"] else "below")
    if project["years"][0]["year"] <= last_run["year"]:
        assert any(re.search(f"{last_run['year']} are left out", x) for x in project["warnings"])
    return limit


@pytest.mark.parametrize("name", ["Allier", *OFFICIAL])
def test_a_bundled_river(name, tmp_path):
    limit = assert_one_story(name, "published" if name == "Allier" else "official", tmp_path)
    assert limit["spawners"] == pytest.approx(OFFICIAL.get(name, 500), abs=0.5)


@pytest.mark.slow
def test_an_imported_river_as_its_limit_changes(tmp_path):
    def add(text, **options):
        (tmp_path / "table.csv").write_text(text)
        api.import_river(tmp_path / "table.csv", "Simulated", **options)

    add(yearly_river())
    fitted = assert_one_story("Simulated", "fitted", tmp_path)
    assert fitted["spawners"] == api.conservation_limit("Simulated")["conservation_limit"]
    adopted = api.conservation_limit("Simulated", risk=0.1, adopt=True)
    limit = assert_one_story("Simulated", "adopted", tmp_path)
    assert limit == adopted["limit_in_force"] and limit["spawners"] > 1.2 * fitted["spawners"]
    assert np.isclose(limit["spawners"], adopted["conservation_limit"], rtol=0.005)
    assert (
        api.project("Simulated", below=7)["below"] == 7 == api.decide("Simulated", limit=7)["limit"]
    )
