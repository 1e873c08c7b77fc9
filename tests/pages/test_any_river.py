"""Adding a river and a year, and the Overview of several."""

import html
import json
import re
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from pages.overview import observatory
from pages.shell import access
from pages.widgets import updating
from salmon_core import api
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import stage_series
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from salmon_core.status.rounds.answer import draft_round
from salmon_core.status.rounds.coast import coastline
from salmon_core.status.rounds.figures import grid_figure, map_figure
from salmon_core.status.rounds.section import full_table, years_table
from salmon_core.workflow.ladder import ladder
from tests.builders import river_of
from tests.rivers.test_archives import REPOSITORY, zipped

EXAMPLE = "Rod catch example (simulated)"


@pytest.fixture(autouse=True)
def editor(monkeypatch):
    monkeypatch.setattr(access, "is_open", lambda: True)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.replace("\\", "") == label)


def said(app):
    parts = (*app.markdown, *app.error, *app.warning, *app.success, *app.caption)
    return " ".join(part.value for part in parts).replace("\\", "").replace("\u2060", "")


def listed(app):
    (table,) = (x.proto for x in app.get("bidi_component"))
    return [html.unescape(x) for x in re.findall(r'data-river="([^"]+)"', json.loads(table.json))]


def test_a_pasted_counter_gets_a_provisional_verdict_and_a_mistake_loses_nothing(open_page):
    app = open_page("data")
    labelled(app.text_input, "Name of the river").set_value("Aa")
    app.radio[0].set_value("counter")
    labelled(app.segmented_control, "Its figures").set_value("paste").run()
    app.text_area[0].set_value("2019\t400\n2020\t380").run()
    labelled(app.radio, "Conservation limit").set_value("carried").run()
    for label, value in (
        ("Wetted area (m²)", 1e5),
        ("Latitude (° north)", 48.5),
        ("Likely (%)", 180),
    ):
        labelled(app.text_input, label).set_value(str(value))
    labelled(app.button, "Add this river").click().run()
    assert "cannot be over 100%" in said(app) and "Aa" not in str(api.rivers())
    labelled(app.text_input, "Likely (%)").set_value("80").run()
    assert "This limit is provisional" in said(app)
    labelled(app.button, "Add this river").click().run()
    assert api.status("Aa")["limit_in_force"]["basis"] == "transported"
    assert api.abundance("Aa")["rows"][0]["median"] == pytest.approx(500, abs=2)


def test_one_small_form_adds_a_year():
    def script(name):
        from pages.widgets.ladder import add_year_form
        from salmon_core.rivers.store.rivers import load_river

        add_year_form(load_river(name))

    app = AppTest.from_function(script, args=(EXAMPLE,), default_timeout=60).run()
    fields = [field for field in app.text_input if field.label.startswith("Fish caught")]
    assert len(fields) == 4 and labelled(app.selectbox, "Year").value == 2026
    for field, fish in zip(fields, (-30, 0, 10, 0), strict=True):
        field.set_value(str(fish))
    app.button[0].click().run()
    assert app.error and load_river(EXAMPLE).version == 1
    next(field for field in app.text_input if field.value == "-30").set_value("30")
    labelled(app.text_input, "Likely (%)").set_value("50")
    app.button[0].click().run()
    adults = stage_series(load_river(EXAMPLE), "adults")
    assert (adults.years[-1], adults.medians()[-1]) == (2026, pytest.approx(80, abs=2))


def test_the_ladder_names_all_that_a_rung_needs():
    rungs = ladder(river_status(river_of(fishery="year,kept\n2019,9\n2020,7"), stored_only))
    assert [rung.is_reached for rung in rungs] == [True, False, False, False, False]
    missing = [need.text for need in rungs[2].needs if not need.is_met]
    assert "5 years of adults (it has 2)" in missing[0] and "wetted area" in missing[1]
    assert all(x.is_reached for x in ladder(river_status(load_river("Scorff"), stored_only)))


def test_the_overview_sorts_searches_and_filters(open_page, tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "River,Region,Year,Spawners,Conservation limit (spawners)\n"
        "Aven,South,2020,300,100\nEllé,South,2020,10,100\n<b>Odet</b>,North,2020,90,100"
    )
    api.import_river(path, None)
    assert listed(open_page("overview", own="1")) == ["Ellé", "<b>Odet</b>", "Aven"]
    assert listed(open_page("overview", region="South")) == ["Ellé", "Aven"]
    assert listed(open_page("overview", search="ELLE")) == ["Ellé", "Nivelle"]
    assert "No river matches" in said(open_page("overview", search="zz"))


def test_the_lists_exports_grid_and_map_keep_their_labels(open_page):
    (row,) = (x for x in draft_round(stored_only, "norway").entries if x.name == EXAMPLE)
    row = replace(row, grading=replace(row.grading, name="Aa", latitude=48.0, longitude=-3.0))
    listing, years = full_table([row]).numbers, years_table([row]).numbers
    (labels,) = {*listing["Read with"], *years["Read with"]}
    assert labels.startswith("Simulated data · Provisional limit")
    assert "Norw" in listing["Compliance scheme"][0] and listing["Limit"][0] == "provisional"
    assert listing["Forecast"][0] == round(api.forecast(EXAMPLE)["years"][0]["median"])
    assert set(years["Compliance scheme"]) == {"Each year on its own"}
    for figure in (grid_figure([row.grading]), map_figure([row])):
        assert "Aa (simulated, provisional limit)" in figure.to_json()
    for view, stamp in (("map", "Norw"), ("years", "Each year on its own")):
        (chart,) = open_page("overview", view=view, scheme="norway").get("plotly_chart")
        assert stamp in json.loads(chart.proto.spec)["layout"]["meta"]


def test_the_coast_passes_by_the_mouth_of_the_nivelle():
    shore = coastline((-5, 0, 42, 46))
    assert (abs(shore - (-1.67, 43.39)).sum(axis=1) < 0.3).any()
    assert not (abs(shore - (-3.5, 45)).sum(axis=1) < 1).any()  # the open bay


def test_one_step_updates_the_observatorys_rivers(open_page, monkeypatch):
    started = []
    monkeypatch.setattr(observatory, "start_update", lambda river: started.append(river.name))
    files = {
        path.replace("Douve", river): text
        for river in ("Oir", "Douve")
        for path, text in REPOSITORY.items()
    }
    app = open_page("overview")
    app.file_uploader[0].set_value(("other.zip", zipped(REPOSITORY), "application/zip")).run()
    assert "holds none of its rivers" in said(app)
    app.file_uploader[0].set_value(("repo.zip", zipped(files), "application/zip")).run()
    assert "Oir is now at version 2" in said(app) and started == ["Oir"]
    assert "Douve" not in str(api.rivers())

    monkeypatch.setattr(
        updating, "download_archive", lambda path, _progress: path.write_bytes(zipped(files))
    )
    api.restore_version("Oir", 1)
    labelled(app.button, "Download and update").click().run()
    assert "Oir is now at version 4" in said(app)
