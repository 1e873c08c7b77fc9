import logging

from pages.widgets import rivers
from salmon_core import api
from salmon_core.fitting.jobs import queue, service
from salmon_core.fitting.jobs.cache import fit_path
from salmon_core.language import about
from salmon_core.lifecycle.saved import records as store


def test_rename_duplicate_and_delete_beside_a_colleague(open_page):
    api.project("Allier", passage=1, save_as="Dam")
    (saved,) = store.list_scenarios("Allier")
    app = open_page("scenarios", river="Allier", view="saved")
    store.annotate_scenario(saved, "Dam", "Theirs")
    app.text_area(key=f"note_{saved.id}").set_value("Mine")
    app.button(key=f"store_{saved.id}").click().run()
    assert (
        "meanwhile" in app.error[0].value and app.text_area(key=f"note_{saved.id}").value == "Mine"
    )
    assert store.list_scenarios("Allier")[0].note == "Theirs"
    app.text_input(key=f"name_{saved.id}").set_value("Poutès")
    app.button(key=f"store_{saved.id}").click().run()
    app.button(key=f"duplicate_{saved.id}").click().run()
    app.button(key=f"delete_{saved.id}").click().run()
    assert [(x.name, x.note) for x in store.list_scenarios("Allier")] == [("Poutès (2)", "Mine")]


def test_at_most_six_are_compared_and_any_can_be_decided_on(open_page):
    for tenths in range(7):
        api.project("Allier", passage=tenths / 10, save_as=f"Dam {tenths}")
    everything = ",".join(x.id for x in store.list_scenarios("Allier"))
    assert (
        len(open_page("scenarios", river="Allier", view="saved", compare=everything).table[0].value)
        == 6
    )
    app = open_page("decision", river="Allier", options="picked", picked=everything)
    assert "Dam 6" in app.markdown[0].value


def test_an_opened_scenario_runs_on_its_own_data(open_page, tmp_path):
    first = api.project("Scorff", stocking=50_000, save_as="Fry")
    (path := tmp_path / "a.csv").write_text("year,parr\n2015,9000")
    api.import_river(path, "Scorff")
    app = open_page("scenarios", river="Scorff", view="saved")
    assert "earlier data" in app.warning[0].value
    app.button(key=f"open_{store.list_scenarios('Scorff')[0].id}").click().run()
    assert f"about {about(first['median_returns'])} adults" in app.markdown[0].value.replace(
        "\\", ""
    )
    assert not queue.active_jobs()


def test_a_damaged_or_interrupted_fit_is_explained(open_page, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    app = open_page("conservation_limit", kappa_high="1")
    (key,) = queue.active_jobs()
    fit_path(key).write_bytes(b"damaged")
    for _attempt in range(2):
        queue.claim()
    assert "damaged" in app.run().warning[0].value
    assert any("interrupted" in caption.value for caption in app.caption)


def test_a_bug_is_logged_and_shows_no_traceback(open_page, monkeypatch, caplog):
    monkeypatch.setattr(rivers, "all_rivers", lambda: 1 / 0)
    app = open_page("abundance")
    assert "Something went wrong" in app.error[0].value and "division" not in app.error[0].value
    assert any(x.levelno == logging.ERROR and x.exc_info for x in caplog.records)
    caplog.clear()
