import subprocess

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from benchmarks.harness import CHART, SALAR, settle
from salmon_core.rivers.store.rivers import load_river
from tests.browser.actions import answer, visit

pytestmark = pytest.mark.browser
NAME = "**Aa** <b>x</b> :red[y] :smile: $z$"


def upload(page, text):
    file = {"name": "suivi.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(file)


@pytest.mark.lengthy
def test_a_manager_brings_a_river_while_a_script_adds_to_it(page, server, tmp_path):
    visit(page, f"{server.url}/data?view=import&lang=fr", chart=False)
    with page.expect_download() as download:
        page.get_by_role("button", name="Modèle de classeur").click()
    download.value.save_as(tmp_path / "template.xlsx")
    assert "piégeage" in load_workbook(tmp_path / "template.xlsx").sheetnames

    visit(page, f"{server.url}/data?view=import", chart=False)
    upload(page, "Année;1HM;PHM\n2019;-120;30")
    expect(page.get_by_text("row 2, column “1HM”")).to_be_visible()
    upload(page, "Année;1HM;PHM\n2019;120;30\n2020;90;12")
    expect(page.get_by_text("Now choose its river")).to_be_visible()
    river = page.get_by_role("textbox", name="Or to a new river, called")
    river.fill(NAME)
    river.press("Enter")
    expect(answer(page)).to_contain_text("This would create the river")
    page.wait_for_selector(CHART, state="attached")
    settle(page)
    page.get_by_role("button", name="Store").click()
    expect(page.get_by_text("is now at version 1")).to_be_visible()

    (tmp_path / "year.csv").write_text("year,1SW,MSW\n2021,70,7")
    subprocess.run([*SALAR, "import", tmp_path / "year.csv", "--river", NAME], check=True)
    page.get_by_role("link", name="Abundance").click()
    expect(answer(page)).to_contain_text("about 77 adults in 2021")
    assert NAME in answer(page).inner_text().replace("\u2060", "")
    assert load_river(NAME).version == 2
