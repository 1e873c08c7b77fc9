import re

import pytest
from playwright.sync_api import expect

from tests.browser.actions import answer, move, visit
from tests.builders import lengthy

pytestmark = pytest.mark.browser


@pytest.mark.parametrize(
    ("address", "title"),
    [
        ("add_river", "Data"),
        *lengthy(
            ("data", "Data"), ("overview?view=map", "Rivers"), ("scenarios", "Allier · Scenarios")
        ),
    ],
)
def test_deep_link_on_a_new_server(page, server, address, title):
    visit(page, f"{server.url}/{address}", chart=title != "Data")
    expect(page.locator("h2")).to_have_text(title)
    if title == "Data":
        expect(page.get_by_label("Name of the river")).to_be_visible()
    expect(page.get_by_test_id("stSidebarNav")).to_contain_text("Conservation limit")
    expect(page.get_by_test_id("stException")).to_have_count(0)
    expect(page.get_by_role("dialog")).to_have_count(0)


@pytest.mark.lengthy
def test_every_slider_moves_the_answer_the_right_way(page, shared_server):
    visit(page, f"{shared_server.url}/conservation_limit")
    limit = answer(page), r"candidate limit of ([\d,]+)"
    before, after = move(page, "Accepted risk", "ArrowRight", *limit)
    assert after < before
    before, after = move(page, "Low recruitment", "ArrowRight", *limit)
    assert after > before

    visit(page, f"{shared_server.url}/scenarios?river=allier")
    adults = answer(page), r"about ([\d,]+) adults"
    before, after = move(page, "Restocking", "Home", *adults)
    assert after < before
    before, after = move(page, re.compile("Dam removal.*Poutès"), "End", *adults)
    assert after == pytest.approx(641, rel=0.05) and after > before
    risk = page.get_by_test_id("stMetricValue").last, r"→ (\d+)%"
    before, after = move(page, "Count the risk", "PageUp", *risk)
    assert after > before
    before, after = move(page, "Survival recovery", "End", *adults)
    assert after > before

    shown = answer(page).inner_text()
    visit(page, page.url)
    expect(answer(page)).to_have_text(shown)
    page.get_by_role("button", name="Stop stocking", exact=True).click()
    expect(answer(page)).to_contain_text("about 4")


def test_language_follows_the_browser_and_the_switch(browser, shared_server):
    page = browser.new_page(locale="fr-FR")
    visit(page, f"{shared_server.url}/abundance?river=Scorff")
    expect(answer(page)).to_contain_text("adultes en 2014")
    page.get_by_text("English").click()
    expect(answer(page)).to_contain_text("adults in 2014")
    page.get_by_role("link", name="Conservation limit").click()
    expect(page.locator("h2")).to_have_text("Scorff · Stock-recruitment and limit")
    page.wait_for_url("**/conservation_limit?*river=Scorff*")
    page.close()


def test_a_moved_address_keeps_its_parameters(page, shared_server):
    visit(page, f"{shared_server.url}/stock_recruitment?river=Scorff&risk=0.3&lang=fr")
    expect(page.locator("h2")).to_have_text("Scorff · Stock-recrutement et limite")
    assert all(x in page.url for x in ("/conservation_limit?", "river=Scorff", "risk=0.3"))


@pytest.mark.lengthy
def test_a_fit_runs_in_the_worker_and_then_appears(page, server):
    visit(page, f"{server.url}/stock_recruitment?kappa_high=1")
    expect(page.get_by_role("button", name="Cancel")).to_be_visible()
    expect(answer(page)).to_contain_text("candidate limit", timeout=180_000)
