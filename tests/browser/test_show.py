import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from salmon_core.dossier.slides import Slide, add_slide
from salmon_core.language import about
from tests.browser.actions import answer, visit

pytestmark = pytest.mark.browser


def test_keys_step_through_whole_titles_and_open_shows_the_slide(page, server):
    levers = {"stocking": 0.5, "passage": 1, "survival": 0.5, "catch_rate": 0.1, "release": 0.5}
    for slide in (
        Slide("scenario", {"levers": {"passage": 1}}),
        Slide("scenario", {"levers": levers}),
    ):
        add_slide("Allier", slide)
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server.url}/scenarios?river=Allier&stocking=2&present=1")
    page.get_by_role("slider", name="Restocking").press("ArrowLeft")  # a slider keeps its arrows
    page.wait_for_url("**stocking=1.95*")
    page.keyboard.press("Escape")
    page.get_by_test_id("stSidebarNav").get_by_role("link", name="Presentation").click()
    expect(page.locator("h2")).to_have_text("Allier · Presentation")
    title = page.locator("[data-testid=stMain] strong").nth(1).inner_text().removeprefix("2. ")
    page.locator(".st-key-present button").click()
    for step, key in ((1, "ArrowRight"), (2, "ArrowLeft"), (1, "ArrowDown"), (2, "ArrowUp")):
        expect(page.locator("h2")).to_contain_text(f"{step}/2")
        settle(page)
        page.keyboard.press(key)
    expect(page.locator("h2")).to_contain_text("1/2")
    page.locator(".st-key-leave button").press("Space")
    expect(page.locator("h2")).to_have_text(f"Allier · 2/2 · {title}")
    settle(page)
    assert len(title) > 110
    expect(page.locator("h2 [data-heading-text]")).to_be_in_viewport(ratio=0.99)  # nor clipped
    assert page.get_by_test_id("stMain").evaluate("x => x.scrollHeight - x.clientHeight") <= 0
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Open").first.click()
    expect(page.locator("h2")).to_have_text("Allier · Scenarios")
    expect(answer(page)).to_contain_text(about(api.project("Allier", passage=1)["median_returns"]))
    page.wait_for_url(lambda url: "passage=1" in url and "stocking" not in url)
