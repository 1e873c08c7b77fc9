from salmon_core import api
from salmon_core.fitting.jobs import service
from salmon_core.rivers.store.rivers import load_river


def test_columns_are_mapped_in_the_page(open_page):
    app = open_page("data")
    app.file_uploader[0].set_value(("a.csv", b"saison,vus\n2015,700", "text/csv")).run()
    assert "Nothing was stored" in app.error[0].value
    for label, value in (
        ("Add it to the river", "Oir"),
        ("Table", "series"),
        ("year", "saison"),
        ("adults", "vus"),
    ):
        next(box for box in app.selectbox if box.label == label).select(value).run()
    app.button(key="store").click().run()
    assert "version 2" in app.success[0].value
    assert api.abundance("Oir")["rows"][-1]["median"] == 700


def test_a_stale_fit_is_named_and_its_version_restored(open_page, tmp_path, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    (tmp_path / "a.csv").write_text("year,parr\n2015,9000")
    api.import_river(tmp_path / "a.csv", "Scorff")
    app = open_page("conservation_limit", river="Scorff")
    assert "made on version 1" in app.warning[0].value and not app.get("plotly_chart")
    app = open_page("data", river="Scorff", view="versions")
    next(box for box in app.selectbox if box.label == "Version").select(1).run()
    app.button(key="restore").click().run()
    assert load_river("Scorff").version == 3
    assert open_page("conservation_limit", river="Scorff").get("plotly_chart")
