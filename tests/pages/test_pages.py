import json

import plotly.graph_objects as go
import pytest

from pages.shell.navigation import PAGES
from salmon_core import api
from salmon_core.common.chart_data import figure_table
from salmon_core.fitting.jobs import queue, service
from tests.builders import lengthy


@pytest.mark.parametrize("river", ["Allier", "Scorff", *lengthy("Bresle", "Nivelle", "Oir")])
@pytest.mark.parametrize(
    "name",
    [name for name in PAGES if name not in ("data", "ocean", "overview", "presentation")],
)
def test_every_bundled_page_answers_without_a_fit(open_page, name, river):
    app = open_page(name, river=river, lang="fr" if river in ("Allier", "Oir") else "en")
    assert app.get("plotly_chart") and not app.error
    assert not queue.active_jobs()


@pytest.mark.lengthy  # test_addresses.py opens them too
@pytest.mark.parametrize("view", ["helps", "river", "zones", "map", "enough", "past"])
def test_scenario_views(open_page, view):
    app = open_page("scenarios", river="Bresle", view=view)
    assert app.get("plotly_chart") and not app.error


def test_detailed_levers_come_from_the_link(open_page):
    plain, named = (
        open_page("scenarios", river="Allier", **link)
        for link in ({"passage": "1"}, {"passage:Poutès": "1"})
    )
    assert plain.markdown[0].value == named.markdown[0].value
    dams = {x.label.split()[-1]: x.value for x in named.slider if "Dam removal" in x.label}
    assert dams == {"Poutès": 1, "Langeac": 0}


def test_many_models_and_the_checks(open_page):
    app = open_page("conservation_limit", view="many")
    app.session_state["fold_each_model"] = True
    assert len(app.run().get("plotly_chart")) == 3
    assert not open_page("conservation_limit", view="many", scope="full").get("plotly_chart")
    assert not queue.active_jobs()  # minutes of work start only on request
    app = open_page("conservation_limit")
    app.session_state["fold_checks"] = app.session_state["fold_model"] = True
    assert len(app.run().get("plotly_chart")) == 5


def test_a_bad_link_is_pointed_out(open_page):
    app = open_page("conservation_limit", river="Loire", risk="7")
    assert sum("ignored" in notice.value for notice in app.info) == 2


def test_a_new_fit_is_queued_cancelled_and_started_again(open_page, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    app = open_page("conservation_limit", kappa_high="1")
    assert app.get("plotly_chart")  # the points show while the curve waits
    (key,) = queue.active_jobs()
    app.button(key=f"cancel_{key}").click().run()
    assert "cancelled" in app.info[0].value and not queue.active_jobs()
    app.button(key=f"again_{key}").click().run()
    queue.fail(key, "no memory")
    assert "no memory" in open_page("conservation_limit", kappa_high="1").error[0].value


@pytest.mark.parametrize("view", ["stock", "synchrony", "readings", "catch"])
def test_every_chart_of_the_simulated_stock_says_so(open_page, view):
    app = open_page("ocean", view=view)
    specs = [chart.proto.spec for chart in app.get("plotly_chart")]
    assert specs and all("Simulated data" in spec for spec in specs)
    assert not app.error and not queue.active_jobs()


def test_the_ocean_opens_on_real_fish_unless_a_link_names_the_example(open_page):
    (chart,) = open_page("ocean").get("plotly_chart")
    assert "Scorff" in chart.proto.spec and "Oir" not in chart.proto.spec
    assert "Simulated" in open_page("ocean", stock="simulated").get("plotly_chart")[0].proto.spec


def test_an_impossible_return_rate_is_flagged_beside_it(open_page):
    app = open_page("abundance", river="Oir", view="sea")
    assert any("no salmon river reaches" in warning.value for warning in app.warning)
    assert "Too high to be real" in app.get("plotly_chart")[0].proto.spec


@pytest.mark.parametrize("view", ["rivers", "study"])
def test_the_ocean_without_a_stock(open_page, view):
    app = open_page("ocean", view=view, lang="fr")
    assert app.get("plotly_chart") and not app.error and not queue.active_jobs()


@pytest.mark.parametrize(
    ("name", "link"),
    [
        ("river", {}),
        ("abundance", {"river": "Bresle"}),
        ("abundance", {"river": "Scorff", "view": "spawning"}),
        ("abundance", {"river": "Scorff", "view": "sea"}),
        ("conservation_limit", {"view": "many"}),
        ("scenarios", {"view": "map"}),
        ("next_season", {"river": "Scorff"}),
        ("ocean", {"view": "catch"}),
    ],
)
def test_every_chart_gives_its_data(open_page, name, link):
    app = open_page(name, **link)
    figures = [
        go.Figure(json.loads(x.proto.spec), _validate=False) for x in app.get("plotly_chart")
    ]
    buttons = [x for x in app.get("download_button") if x.proto.label == "The chart's data"]
    assert len(buttons) == len(figures) > 0
    assert all(len(figure_table(figure)) for figure in figures)


@pytest.mark.parametrize(
    ("name", "kind", "link"),
    [
        ("river", "status", {}),
        ("abundance", "abundance", {"stage": "smolts"}),
        ("conservation_limit", "curve", {}),
        ("conservation_limit", "limit", {"risk": "0.4"}),
        ("next_season", "forecast", {"risk": "0.01"}),
        ("scenarios", "scenario", {"catch_rate": "0.5", "below": "200"}),
        ("scenarios", "diagram", {"view": "river", "release": "1"}),
        ("scenarios", "comparison", {"view": "saved"}),
        ("decision", "decision", {"options": "sweep", "sweep": "release", "limit": "200"}),
    ],
)
def test_a_slide_says_what_its_page_said(open_page, name, kind, link):
    api.project("Scorff", save_as="Today")
    app = open_page(name, river="Scorff", **link)
    said = next(x.value for x in app.markdown if x.value.startswith("#####"))
    if kind == "curve":  # the headline is the limit's, and the curve's stands under its chart
        said = f"##### {next(x.value for x in app.caption if x.value.startswith('At its best'))}"
    app.text_area(key=f"slide_note_{kind}").set_value("To discuss")
    app.button(key=f"add_slide_{kind}").click().run()
    shown = [x.value for x in open_page("presentation", river="Scorff", present="1").markdown]
    assert said in shown and "To discuss" in shown


@pytest.mark.parametrize(
    ("name", "river"),
    [("conservation_limit", "Oir"), ("next_season", "Nivelle"), ("scenarios", "Bresle")],
)
def test_previews_where_there_is_no_candidate_no_catch_or_no_dam(open_page, name, river):
    app = open_page(name, previews=True, river=river)
    (sent,) = app.get("bidi_component")
    assert len(json.loads(sent.proto.json)["sliders"]) == sum(not x.disabled for x in app.slider)
