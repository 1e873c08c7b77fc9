"""A decimal comma, typed key by key in an English browser."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from salmon_core.rivers.store.rivers import load_river
from tests.browser.actions import visit

pytestmark = [pytest.mark.browser, pytest.mark.lengthy]


def test_a_comma_in_a_field_a_table_and_a_lever(page, server, tmp_path):
    (file := tmp_path / "a.csv").write_text("year,spawners\n2019,400\n2020,380")
    api.import_river(file, "Aa")
    visit(page, f"{server.url}/river?river=Aa", chart=False)
    page.get_by_text("Place it on the map").click()
    page.get_by_label("Latitude (° north)").press_sequentially("47,8")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("is now at version 2")).to_be_visible()
    assert load_river("Aa").settings.latitude == 47.8

    visit(page, f"{server.url}/data?river=Aa&view=edit", chart=False)
    page.get_by_test_id("stDataFrame").click(position={"x": 70, "y": 52})
    for key in ("ArrowRight", "ArrowRight", "Enter"):  # year, stage, median
        page.keyboard.press(key, delay=100)
    cell = page.locator("#portal textarea")
    expect(cell).to_be_focused()
    expect(cell).to_have_value("400")
    cell.press_sequentially("402,4", delay=50)
    expect(cell).to_have_value("402,4")
    cell.press("Enter")
    expect(page.locator("td", has_text="402,4")).to_be_attached()
    page.wait_for_timeout(500)  # the grid hands over an edit after a pause, and gives no sign
    page.get_by_role("button", name="Save as a new version").click()
    expect(page.get_by_text("is now at version 3")).to_be_visible()
    assert load_river("Aa").table("estimates")["median"].tolist() == [402.4, 380]

    visit(page, f"{server.url}/scenarios?river=Allier")
    page.get_by_text("More levers").click()
    settle(page)
    lever = page.get_by_role("textbox", name="upstream").first
    lever.press_sequentially("0,25\n")
    page.wait_for_url("**=0.25*")
    page.get_by_role("button", name="Back to today").click()
    expect(lever).to_have_value("")
