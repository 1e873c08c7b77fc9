"""What is typed is what is stored, in either language."""

import io
import zipfile

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as some
from streamlit.testing.v1 import AppTest

from pages.shell import access
from pages.widgets.numbers import as_numbers, as_text
from salmon_core import api
from salmon_core.abundance.fitted import survey_jobs
from salmon_core.common.errors import InputError
from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs import queue, service
from salmon_core.language import using_language
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.settings import SETTING_NAMES
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import read_typed, write_typed
from salmon_core.rivers.schema.words import cell_word
from salmon_core.rivers.store.backup import backup_content
from salmon_core.rivers.store.changes import store_edit
from salmon_core.rivers.store.rivers import all_rivers, histories, load_river
from salmon_core.workflow.freshness import with_earlier_counts
from tests.pages.test_any_river import labelled, said


@pytest.fixture(autouse=True)
def editor_and_no_worker(monkeypatch):
    monkeypatch.setattr(access, "is_open", lambda: True)
    monkeypatch.setattr(service, "ensure_worker", lambda: None)


@pytest.fixture
def add(tmp_path):
    def run(text, river="Aa"):
        (file := tmp_path / "a.csv").write_text(text)
        api.import_river(file, river)

    return run


def form(name):
    def script(name):
        from pages.widgets import ladder
        from salmon_core.fitting.jobs.getting import stored_only
        from salmon_core.rivers.store.rivers import load_river
        from salmon_core.status.answer import river_status

        river = load_river("Aa")
        if name == "year":
            ladder.add_year_form(river)
        else:
            ladder._assumptions_form(river_status(river, stored_only))

    return AppTest.from_function(script, args=(name,), default_timeout=60).run()


def year_form(year):
    return form("year").selectbox[0].set_value(year).run()


def fill(app, values):
    for label, value in values.items():
        labelled(app.text_input, label).set_value(value)
    return app.button[0].click().run()


def last_change():
    return api.versions("Aa")["versions"][-1]["change"]


@pytest.mark.parametrize(
    ("typed", "kind", "value"),
    [
        ("2,4", Kind.AMOUNT, 2.4),
        ("2.4", Kind.AMOUNT, 2.4),
        ("−47,8", Kind.NUMBER, -47.8),
        ("47,800", Kind.SHARE, 47.8),
        ("0,125", Kind.AMOUNT, 0.125),
        ("1,200", Kind.COUNT, 1200),
        ("1.200", Kind.COUNT, 1200),
        ("120 000,5", Kind.AMOUNT, 120_000.5),
        ("1,200,000", Kind.AMOUNT, 1_200_000),
        (" ", Kind.COUNT, None),
    ],
)
def test_either_decimal_mark(typed, kind, value):
    assert read_typed(typed, kind) == value


@pytest.mark.parametrize(
    ("typed", "kind", "error"),
    [
        ("2,400", Kind.AMOUNT, "Write 2400 or 2.4"),
        ("2,4", Kind.COUNT, "not a whole number"),
        ("2,4,1", Kind.AMOUNT, "not a number"),
        ("inf", Kind.AMOUNT, "not a number"),
    ],
)
def test_what_is_unsure_is_refused(typed, kind, error):
    with pytest.raises(InputError, match=error):
        read_typed(typed, kind)


@given(some.floats(-1e12, 1e12) | some.integers(1, 10**6).map(lambda x: x / 1000))
def test_a_stored_number_is_read_back_unchanged(value):
    for code in ("en", "fr"):
        with using_language(code):
            assert read_typed(write_typed(value)) == value


def test_a_limit_and_a_latitude_with_commas_and_an_emptied_latitude(add):
    add("year,spawners\n2019,400\n2020,380")
    app = form("assumptions")
    labelled(app.selectbox, "Unit").select("eggs_per_m2").run()
    values = {"Official limit": "2,4", "Wetted area (m²)": "90 000"}
    assert "is not a number" in said(fill(app, values | {"Latitude (° north)": "47°8"}))
    assert load_river("Aa").version == 1
    fill(app, {"Latitude (° north)": "47,8"})
    river = load_river("Aa")
    assert (river.settings.latitude, river.records("limits")[0]["limit_eggs_per_m2"]) == (47.8, 2.4)
    fill(form("assumptions"), {"Latitude (° north)": ""})
    assert load_river("Aa").settings.latitude is None
    assert last_change() == "Settings: removed latitude"


def test_a_linked_field_takes_a_comma_and_keeps_its_value_after_a_mistake():
    def script():
        import streamlit as st

        from pages.shell import links
        from pages.widgets.numbers import number_field

        st.button("Preset", on_click=links.remember, args=("rate", 0.75))
        st.text(links.slider("rate", "Rate", 0.0, 1.0, 0.5, widget=number_field))

    app = AppTest.from_function(script).run()
    for typed, value, errors in (("0,25", 0.25, 0), ("25", 0.25, 1), ("x", 0.25, 1), ("", 0.5, 0)):
        app.text_input[0].set_value(typed).run()
        assert (float(app.text[0].value), len(app.error)) == (value, errors)
    assert app.text_input[0].value == "0.5"
    assert app.button[0].click().run().text_input[0].value == "0.75"


def test_a_stored_year_is_emptied_closed_and_opened_again(add):
    add("year,group,kept\n2019,1SW,30\n2019,MSW,9\n2020,1SW,40\n2020,MSW,7")
    young, old = (
        f"Fish caught by rod and kept, {x}" for x in ("one sea winter", "several sea winters")
    )
    app = year_form(2020)
    app.checkbox[0].check()
    assert "A closed season has no catch" in said(fill(app, {young: ""}))
    fill(app, {old: ""})
    rows = load_river("Aa").table("fishery")[["year", "rod_closed"]].to_numpy().tolist()
    assert rows == [[2019, "no"], [2019, "no"], [2020, "yes"]]
    assert [row["year"] for row in api.abundance("Aa")["rows"] if row["group"] == "all"] == [2019]
    assert last_change() == "Fishery: closed in 2020"
    app = year_form(2020)
    assert app.checkbox[0].value
    app.checkbox[0].uncheck()
    fill(app, {young: "41", old: "7"})
    assert set(load_river("Aa").table("fishery")["rod_closed"]) == {"no"}
    fill(year_form(2020), {young: "42"})
    assert last_change() == "Fishery: kept (1SW, 2020) 41 → 42"
    with using_language("fr"):
        assert last_change() == "Pêcherie\u00a0: conservés (1HM, 2020) 41 → 42"


def test_an_emptied_count_is_removed_and_is_no_zero(add):
    add("year,counter\n2019,400\n2020,380")
    fill(year_form(2020), {"Adults counted": ""})
    assert load_river("Aa").table("counts")["year"].tolist() == [2019]
    assert last_change() == "Counts: removed 2020"


def test_the_stored_catch_rate_is_shown_kept_and_emptied(add):
    add("year,kept,catch_rate_low,catch_rate,catch_rate_high\n2019,30,,,\n2020,40,0.07,0.29,0.5")
    app, ends = year_form(2020), ("Low (%)", "Likely (%)", "High (%)")
    assert [labelled(app.text_input, end).value for end in ends] == ["7", "29", "50"]
    fill(app, {"Fish caught by rod and kept": "44"})
    assert last_change() == "Fishery: kept (2020) 40 → 44"
    fill(year_form(2020), dict.fromkeys(ends, ""))
    assert load_river("Aa").table("fishery")["catch_rate"].isna().all()


def test_rates_that_differ_by_sea_age_stay_apart(add):
    add("year,group,kept,catch_rate\n2020,1SW,40,0.2\n2020,MSW,7,0.4")
    app = year_form(2020)
    assert [x.value for x in app.text_input if x.label.startswith("Likely")] == ["20", "40"]
    assert "nothing changes" in said(fill(app, {}))


def test_the_editor_opens_on_data_with_its_filled_columns_first(open_page, add):
    add("year,kept\n2019,30\n2020,40")
    app = open_page("data", river="Aa", view="edit")
    assert app.subheader[0].value.replace("\\", "") == "Aa: the table “fishery”"
    assert app.dataframe[0].proto.column_order[:2] == ["year", "kept"]


def test_a_table_saved_untouched_is_the_same_table():
    with using_language("fr"):
        for river in all_rivers()[:2]:
            for name in (x for x, rows in river.tables.items() if len(rows) < 300):
                kinds = {x.name: x.kind for x in TABLES[name].columns if x.numeric}
                edited = as_numbers(as_text(river.table(name), list(kinds)), kinds, str)
                assert store_edit(river, name, edited) == 1


def test_an_edited_cell_that_is_no_number_is_named():
    with pytest.raises(InputError, match="area, row 2 – “lots” is not a number"):
        as_numbers(pd.DataFrame({"area": ["2,4", "lots", None]}), {"area": Kind.AMOUNT}, str)


def test_a_backup_is_made_restored_and_undone_on_the_page(open_page, monkeypatch):
    app = open_page("data", view="backup")
    assert app.button(key="back_up").click().run().get("download_button")
    content = backup_content()
    assert "salar.duckdb" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    api.delete_river("Oir")
    for upload, is_back in ((content[:-500], False), (content, True)):
        app.file_uploader[0].set_value(("mine.zip", upload, "application/zip")).run()
        assert app.button(key="restore_backup").disabled
        app.checkbox[0].check().run().button(key="restore_backup").click().run()
        assert ("oir" in histories(), not app.error) == (is_back, is_back)
    menu = labelled(app.selectbox, "Or one that Salar made")
    assert "before a restore" in menu.options[0]
    menu.select_index(0).run().checkbox[0].check().run().button(key="restore_backup").click().run()
    assert "oir" not in histories()
    monkeypatch.setattr(access, "is_open", lambda: False)
    assert not app.run().file_uploader and not app.main.button


def test_stored_trap_counts_start_their_fit_and_earlier_years_stay(open_page):
    before = load_river("Oir")
    rows = before.table("trapping").query("stage == 'smolts'").tail(2)
    corrected = int(rows["year"].iloc[0])
    rows = rows.assign(captured=rows["captured"] + 5, year=[corrected, 2024])
    app = open_page("data", view="import")
    app.file_uploader[0].set_value(("trapping.csv", rows.to_csv(index=False).encode(), "text/csv"))
    labelled(app.run().selectbox, "Add it to the river").select("Oir").run()
    app.button(key="store").click().run()
    river = load_river("Oir")
    assert list(queue.active_jobs()) == [survey_jobs(river)["smolts"].key]
    years = with_earlier_counts(river, "smolts")[0].fitted["smolts", "all", "all"]
    assert corrected - 1 in years and not {corrected, 2024} & set(years)
    app = open_page("abundance", river="Oir", stage="smolts")
    assert "the fit of version 1" in said(app) and "Fitting the model" in said(app)
    assert app.get("plotly_chart") and "Update this river" not in [x.label for x in app.button]


def test_the_french_preview_holds_no_english_name(open_page):
    app = open_page("data", view="import", lang="fr")
    content = "Année;Adultes;Conservés;Latitude\n2019;120;30;47,8".encode()
    app.file_uploader[0].set_value(("a.csv", content, "text/csv")).run()
    assert not any(box.proto.accept_new_options for box in app.selectbox)  # offered as "Add: …"
    labelled(app.text_input, "Ou à une nouvelle rivière, nommée").set_value("Aa").run()
    tables = [part.value for part in (*app.dataframe, *app.table)]
    shown = {str(x) for table in tables for x in (*table.columns, *table.to_numpy().ravel())}
    shown |= {word for caption in app.caption for word in caption.value.split()}
    assert {"estimations", "pêcherie", "année", "adultes", "tous"} <= shown
    assert not {"estimates", "fishery", "year", "stage", "median", "adults", "all", "no"} & shown


def test_every_setting_has_a_french_name():
    with using_language("fr"):
        column = TABLES["settings"].column("setting")
        same = [name for name in SETTING_NAMES if cell_word(column, name) == name]
    assert same == ["source", "latitude", "longitude"]


def test_only_a_head_count_uses_the_browser_s_number_field():
    """It drops the decimal mark that it does not expect, and so does a column of numbers."""
    sources = {path: path.read_text("utf-8") for path in dashboard_root().glob("pages/**/*.py")}
    users = {path.stem for path, text in sources.items() if "st.number_input" in text}
    assert users == {"stakeholders"}
    assert not [x for x in sources.values() if "data_editor" in x and "NumberColumn" in x]


def test_a_waiting_fit_says_what_is_ahead_of_it(open_page):
    open_page("conservation_limit", river="Nivelle", kappa_high="1")
    app = open_page("conservation_limit", river="Scorff", kappa_high="1")
    assert "1 fit is ahead of it: a stock-recruitment curve (Nivelle)." in said(app)
