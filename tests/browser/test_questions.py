"""A manager's questions, each answered within three clicks of the list of rivers."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from salmon_core.language import about, probability
from tests.browser.actions import answer, visit
from tests.builders import lengthy

pytestmark = pytest.mark.browser


@pytest.fixture
def click(page, shared_server):
    visit(page, f"{shared_server.url}/?view=list", chart=False)
    made = []

    def press(name, role="link", place="stMain"):
        made.append(name)
        page.get_by_test_id(place).get_by_role(role, name=name).first.click()
        settle(page)

    yield press
    assert len(made) <= 3


def test_which_river_needs_me_first_and_is_it_above_its_limit(page, click):
    expect(page.locator(".rivers [data-river=Nivelle]")).to_contain_text("below")
    click("Nivelle")
    expect(answer(page)).to_have_text(api.status("Nivelle")["answer"])


def test_how_many_fish_next_season_and_what_if_anglers_release_them(page, click):
    found = api.forecast("Simulated river")
    click("Simulated river")
    expect(page.get_by_text(f"can spare {found['spare_catch']} fish").or_(
        page.get_by_text("can spare no catch"))).to_be_visible()  # fmt: skip
    click("Season")
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(str(found["spare_catch"]))
    expect(answer(page)).to_have_text(found["answer"])
    expect(page.get_by_role("combobox", name="River")).to_have_value("Simulated river")
    rule = next(x for x in found["rules"] if x["name"] == "catch_and_release")
    row = page.get_by_role("row").filter(has_text="Catch and release")
    expect(row).to_contain_text(probability(rule["p_above"]))


@pytest.mark.parametrize(
    ("preset", "passage"), [("No stocking + dam removed", 1), *lengthy(("Stop stocking", 0))]
)
def test_what_stopping_stocking_costs_and_whether_the_dam_makes_up_for_it(
    page, click, preset, passage
):
    lost = -api.project("Allier", stocking=0, passage=passage)["difference"]["adults"]
    click("Allier")
    expect(page.get_by_text("is the best compromise: about")).to_be_visible()
    click("Scenarios", place="stSidebarNav")
    click(preset, "button")
    expect(answer(page)).to_contain_text(f"{about(lost)} fewer")
    page.get_by_text("What this rests on").click()
    expect(page.get_by_text("has not caught up by 2033")).to_be_visible()
