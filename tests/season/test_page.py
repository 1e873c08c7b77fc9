"""A season that is open today, from its first file to every page that gives it a line."""

from datetime import date, timedelta

import pytest

from salmon_core import api


@pytest.fixture
def young(tmp_path):
    """Its first season began five months ago, and was counted until three days ago."""
    today = date.today()
    days = [today - timedelta(x) for x in range(60, 2, -1)]
    files = {
        "settings": f"setting,value\nseason_first_month,{(today.month - 6) % 12 + 1}\n",
        "limits": "year,limit_spawners\n2000,200\n",
        "log": "date,counter\n" + "".join(f"{x},2\n" for x in days),
        "seasons": f"year,finished\n{today.year - (today.month < 6)},no\n",
    }
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    api.import_river(tmp_path, "Young")


def save(app, form):
    next(x for x in app.button if x.form_id.startswith(form)).click().run()
    assert [x.value for x in (*app.exception, *app.error)] == []


def test_from_the_timing_to_a_typed_count(young, open_page, tmp_path):
    app = open_page("next_season", river="Young")
    assert not app.metric
    for box, day in zip(
        (x for x in app.selectbox if "come by" in x.label), (120, 165, 210), strict=True
    ):
        box.set_value(day)
    save(app, "timing")
    assert app.metric[0].value == "116"
    next(x for x in app.text_input if "season began" in x.label).set_value("125")
    save(app, "so_far")
    found = api.season("Young")
    assert (found["so_far"], found["counted_to"]) == (125, str(date.today()))
    assert {x.label: x.value for x in app.metric} == found["figures"]
    line = found["answer"].split(". ")[1]
    river = open_page("river", river="Young")
    assert line in " ".join(x.value for x in river.markdown).replace("\\", "")
    api.report("Young", tmp_path / "report.html")
    assert line in (tmp_path / "report.html").read_text()


def test_a_replay_follows_its_slider(open_page):
    app = open_page("next_season", previews=True, river="Simulated river", on="2020-06-01")
    before = app.metric[0].value
    next(x for x in app.slider if x.label == "As known on").set_value(date(2020, 8, 1)).run()
    figures = api.season("Simulated river", "2020-08-01")["figures"]
    assert {x.label: x.value for x in app.metric} == figures
    assert app.metric[0].value != before


def test_a_dropped_export_moves_the_outlook(young, open_page, tmp_path):
    day = date.today().replace(day=1)
    timing = " ".join(f"{day + timedelta(x):%m-%d}" for x in (-30, 14, 55))
    (tmp_path / "settings.csv").write_text(f"setting,value\nusual_timing,{timing}\n")
    api.import_river(tmp_path / "settings.csv", "Young")
    app = open_page("next_season", river="Young")
    week = "date,counter\n" + "".join(f"{date.today() - timedelta(x)},5\n" for x in (3, 2, 1))
    app.file_uploader[0].set_value(("week.csv", week.encode(), "text/csv")).run()
    app.button(key="store").click().run()
    assert app.metric[0].value == "129"  # the day that both files give is counted once
