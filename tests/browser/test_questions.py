"""A manager's questions, each answered within three clicks of the Overview."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from salmon_core.language import about, probability
from tests.browser.actions import answer, visit

pytestmark = pytest.mark.browser


@pytest.fixture
def click(page, shared_server):
    visit(page, shared_server.url, chart=False)
    made = []

    def press(name, role="link"):
        made.append(name)
        page.get_by_test_id("stMain").get_by_role(role, name=name).first.click()
        settle(page)

    yield press
    assert len(made) <= 3


def test_which_river_needs_me_first_and_is_it_above_its_limit(page, click):
    expect(page.locator(".st-key-row_0")).to_contain_text("Nivelle")
    expect(page.locator(".st-key-row_0")).to_contain_text("Below its limit")
    click("Nivelle")
    expect(answer(page)).to_have_text(api.status("Nivelle")["answer"])


def test_how_many_fish_next_season_and_what_if_anglers_release_them(page, click):
    found = api.forecast("Scorff")
    click("Scorff")
    expect(page.get_by_text(f"can spare {found['spare_catch']} fish")).to_be_visible()
    click("the fishing rules")
    expect(answer(page)).to_have_text(found["answer"])
    expect(page.get_by_role("combobox", name="River")).to_have_value("Scorff")
    rule = next(x for x in found["rules"] if x["name"] == "catch_and_release")
    row = page.get_by_role("row").filter(has_text="Catch and release")
    expect(row).to_contain_text(probability(rule["p_above"]))


def test_what_stopping_stocking_costs_and_whether_the_dam_makes_up_for_it(page, click):
    stopped, both = (
        api.project("Allier", stocking=0, passage=x)["difference"]["adults"] for x in (0, 1)
    )
    click("Allier")
    expect(page.get_by_text("helps most: about")).to_be_visible()
    click("Actions")
    expect(page.get_by_role("row").filter(has_text="Stop stocking")).to_contain_text(
        about(-stopped)
    )
    click("No stocking + dam removed", "button")
    expect(answer(page)).to_contain_text(f"{about(-both)} fewer")
    expect(page.get_by_text("has not caught up by 2033")).to_be_visible()
