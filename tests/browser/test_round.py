"""The yearly round, as its editor and then an angler go through it."""

import zipfile

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from tests.browser.actions import answer, visit
from tests.status.nation import SPAWNERS, add, nation_csv, rivers_of

pytestmark = pytest.mark.browser
MANY = SPAWNERS | {f"<b>River</b> {n}": [110 + 7 * n] * 6 + [111 + 7 * n] for n in range(25)}


def names(page):
    return page.locator(".rivers tbody a")


def test_from_an_import_to_a_published_site_in_twelve_actions(page, server, tmp_path):
    def press(name, role="button"):
        actions.append(name)
        page.get_by_role(role, name=name).first.click()

    actions = ["the file", "the name of who closes it"]
    visit(page, server.url)
    press("Add your river", "link")
    file = {"name": "nation.csv", "mimeType": "text/csv", "buffer": nation_csv(MANY).encode()}
    page.locator("input[type=file]").set_input_files(file)
    press("Store")
    expect(answer(page)).to_contain_text("Of 30 salmon rivers")
    settle(page)
    press("Compliance scheme", "combobox")
    press("After Scotland", "option")
    press("Put this scheme in force")
    press("Close the round")
    page.get_by_label("Your name").fill("The committee")
    press("Close it")
    with page.expect_download() as download:
        press("Publish edition 1")
    assert len(actions) <= 12

    zipfile.ZipFile(download.value.path()).extractall(tmp_path)
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto((tmp_path / "index.html").as_uri())
    page.get_by_role("searchbox").fill("elle")
    expect(page.locator("tbody tr:visible")).to_have_count(1)
    page.locator("table").get_by_role("link", name="Ellé").click()
    assert rivers_of(api.round())["Ellé"]["grade"] == "grade 1"
    expect(page.locator(".answer").first).to_contain_text("grade 1")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("link", name="Français").click()
    expect(page.locator(".answer").first).to_contain_text("classe 1")


def test_the_table_sorts_keeps_its_filter_and_takes_an_override(page, server, tmp_path):
    add(tmp_path, nation_csv())
    visit(page, f"{server.url}/overview?show=grade:below", chart=False)
    expect(names(page)).to_have_text(["Ellé", "Steir", "Odet", "Goyen"])
    page.get_by_role("button", name="Spawners", exact=True).click()
    expect(names(page)).to_have_text(by_fish := ["Odet", "Ellé", "Goyen", "Steir"])
    names(page).last.click()
    expect(answer(page)).to_contain_text("Steir was below")
    settle(page)
    page.go_back()
    expect(names(page)).to_have_text(by_fish)
    settle(page)

    page.locator("[data-river=Steir] button").click()
    page.get_by_role("dialog").get_by_role("combobox", name="Rule").click()
    page.get_by_role("option", name="Catch and release").click()
    page.get_by_role("button", name="Save and mark checked").click()
    expect(page.get_by_text("Give the reason")).to_be_visible()
    page.get_by_label("Reason for a change").fill("Five fish short")
    page.get_by_role("button", name="Save and mark checked").click()
    expect(page.locator("[data-river=Steir]")).to_contain_text("✓ Checked")
    assert rivers_of(api.round())["Steir"]["rule"] == "catch_and_release"
