"""Every released address and parameter opens its view. These lists only grow."""

import pytest

VIEWS = {
    "overview": "list years map",
    "abundance": "numbers spawning sea",
    "conservation_limit": "one many",
    "scenarios": "returns river zones map enough saved past",
    "data": "import analyses edit versions name backup",
    "ocean": "rivers stock synchrony readings catch study import",
}
PARAMETERS = [
    ("overview", "search=sco&scheme=norway&show=flagged"),
    ("river", "river=Scorff&scheme=norway&year=2010&lang=fr"),
    ("abundance", "river=Scorff&stage=smolts"),
    ("next_season", "river=Scorff&risk=0.1&catch_rate=0.3&quota=5"),
    ("conservation_limit", "curve=ricker&prior=0.5&error=ar1&measurement_error=1"),
    ("conservation_limit", "risk=0.3&threshold=0.6"),
    ("scenarios", "river=Allier&stocking=0&passage=1&survival=0.5&below=300&wide=1"),
    ("decision", "river=Scorff&options=sweep&sweep=release&limit=200"),
    ("ocean", "view=catch&catch=100"),
    ("ocean", "view=catch&fishery=home&home_catch=0.1"),
]


@pytest.fixture(autouse=True)
def no_worker(monkeypatch):
    monkeypatch.setattr("salmon_core.fitting.jobs.service.ensure_worker", lambda: None)


def assert_followed(app):
    assert not app.error and not any("ignored" in x.value for x in app.info)


@pytest.mark.parametrize(("name", "view"), [(x, y) for x in VIEWS for y in VIEWS[x].split()])
def test_a_view_opens_with_one_warning_at_most(open_page, name, view):
    app = open_page(name, view=view, river="Bresle")
    assert_followed(app)
    assert next(x for x in app.segmented_control if x.label == "View").value == view
    assert len(app.warning) <= 1


@pytest.mark.parametrize(("name", "query"), PARAMETERS)
def test_a_parameter_is_read_and_kept(open_page, name, query):
    link = dict(pair.split("=") for pair in query.split("&"))
    app = open_page(name, **link)
    assert_followed(app)
    assert link.items() <= app.session_state["links_in_view"].items()


def test_what_helps_most_leads_to_the_decision(open_page):
    app = open_page("scenarios", view="helps", river="Bresle")
    assert app.header[0].value.startswith("Bresle") and "Decision" in app.header[0].value


def test_the_first_screen_gives_way_to_the_list(open_page, tmp_path, salar):
    def heading(**link):
        return open_page("overview", **link).header[0].value

    assert "salmon" in heading() and heading(scheme="norway") == "Rivers"
    (path := tmp_path / "a.csv").write_text("year,adults\n2019,100\n2020,120")
    salar("import", path, "--river", "Aa")
    assert heading() == "Rivers"
