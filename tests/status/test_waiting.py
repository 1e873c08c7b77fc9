"""The verdict waits only for the fits that it rests on."""

import pytest

from salmon_core import api
from salmon_core.fitting.jobs import service
from tests.builders import yearly_river


class Started(Exception):
    pass


@pytest.fixture(autouse=True)
def no_fit_runs(monkeypatch):
    def run_job(job, _report):
        raise Started(job.model)

    monkeypatch.setattr(service, "run_job", run_job)


def add(folder, river, **files):
    for name, text in files.items():
        (file := folder / f"{name}.csv").write_text(text)
        api.import_river(file, river)


def test_the_life_cycle_is_fitted_only_if_its_indicators_are_asked_for(salar, tmp_path):
    add(tmp_path, "Simulated", counts=yearly_river(), limits="year,limit_spawners\n1990,50\n")
    found = salar("status", "Simulated")
    assert found["verdict"] == "above" and found["indicators"] == {}
    assert "--indicators" not in " ".join(found["notes"])  # the river does not follow the plan
    add(tmp_path, "Simulated", settings="setting,value\nindicators,loire_plan\n")
    assert "--indicators" in salar("status", "Simulated")["notes"][-1]
    with pytest.raises(Started, match="life_cycle"):
        salar("status", "Simulated", "--indicators")


def test_an_official_limit_needs_no_count_of_smolts(salar, tmp_path):
    rows = "".join(f"{year},smolts,{900 + year % 7 * 50},200,40\n" for year in range(2010, 2020))
    adults = "year,adults\n2018,400\n2019,420\n"
    add(
        tmp_path,
        "Simulated",
        adults=adults,
        trapping="year,stage,captured,marked,recaptured\n" + rows,
    )
    with pytest.raises(Started):
        salar("status", "Simulated")
    add(tmp_path, "Simulated", limits="year,limit_spawners\n1990,50\n")
    assert salar("status", "Simulated")["verdict"] == "above"
