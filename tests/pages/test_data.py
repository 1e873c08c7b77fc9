from salmon_core import api
from salmon_core.common.paths import bundled_data
from salmon_core.fitting.jobs import queue, service
from salmon_core.rivers.store.rivers import histories, load_river


def test_columns_are_mapped_in_the_page(open_page):
    app = open_page("data", view="import")
    app.file_uploader[0].set_value(("a.csv", b"saison,vus\n2015,700", "text/csv")).run()
    assert "Nothing was stored" in app.error[0].value
    for label, value in (
        ("Add it to the river", "Oir"),
        ("vus", "adults"),
    ):
        choose(app, label, value)
    app.button(key="store").click().run()
    assert "version 2" in app.success[0].value
    assert api.abundance("Oir")["rows"][-1]["median"] == 700


def test_a_stale_fit_is_named_and_its_version_restored(open_page, tmp_path, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    (tmp_path / "a.csv").write_text("year,parr\n2015,9000")
    api.import_river(tmp_path / "a.csv", "Scorff")
    app = open_page("conservation_limit", river="Scorff")
    assert "made on version 1" in app.warning[0].value and not app.metric
    assert [x.key for x in app.get("plotly_chart")] == ["chart_stock-recruitment"]  # its points
    app = open_page("data", river="Scorff", view="versions")
    next(box for box in app.selectbox if box.label == "Version").select(1).run()
    app.button(key="restore").click().run()
    assert load_river("Scorff").version == 3
    assert len(open_page("conservation_limit", river="Scorff").get("plotly_chart")) == 2


def choose(app, label, value):
    next(box for box in app.selectbox if box.label == label).select(value).run()


def test_a_question_names_and_opens_its_control_and_many_rivers_are_stored(open_page):
    app = open_page("data", view="import")
    app.file_uploader[0].set_value(
        ("a.csv", b"River,2019,2020\nAven,1,2\nOdet,3,4", "text/csv")
    ).run()
    said = " ".join(block.value for block in app.markdown).replace("\\", "")
    assert "Choose under “The numbers are”" in said and "--" not in said
    assert app.expander[0].proto.expanded
    choose(app, "The numbers are", "smolts")
    assert "Number of smolts" in app.table[1].value.to_string() and app.get("plotly_chart")
    app.button(key="store").click().run()
    assert load_river("Odet").table("estimates")["median"].tolist() == [3, 4]


def test_salmon_are_proposed_and_other_rows_can_be_chosen(open_page):
    app = open_page("data", view="import")
    content = b"Year,Species,Adults\n2019,Salmon,5\n2019,Sea trout,9"
    app.file_uploader[0].set_value(("a.csv", content, "text/csv")).run()
    choose(app, "Add it to the river", "Oir")
    menu = next(box for box in app.multiselect if "Species" in box.label)
    assert menu.value == ["Salmon"]
    menu.set_value(["Sea trout"]).run()
    app.button(key="store").click().run()
    assert api.abundance("Oir")["rows"][-1]["median"] == 9


def test_a_river_is_renamed_deleted_and_brought_back(open_page):
    app = open_page("data", river="Oir", view="name")
    app.text_input[0].set_value("Sélune")
    app.button(key="rename").click().run()
    app.button(key="delete_Sélune").click().run()
    assert {"oir", "selune"}.isdisjoint(histories()) and not app.exception
    next(button for button in app.button if button.label == "Bring it back").click().run()
    assert "selune" in histories()


def test_storing_a_river_starts_the_fits_that_its_pages_need(open_page, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    app, path = open_page("data", view="import"), bundled_data() / "guide" / "simulated-dam.xlsx"
    app.file_uploader[0].set_value((path.name, path.read_bytes(), "application/zip")).run()
    api.import_river(bundled_data() / "guide" / "simulated-limit.csv", "Dam")
    choose(app.run(), "Add it to the river", "Dam")
    assert not queue.active_jobs()
    app.button(key="store").click().run()
    started = list(queue.active_jobs())
    assert [queue.read_job(key).model for key in started] == ["recruitment", "life_cycle"]
    open_page("scenarios", river="Dam")
    open_page("conservation_limit", river="Dam")
    assert list(queue.active_jobs()) == started
