import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.harness import CHART, settle
from salmon_core import api
from salmon_core.dossier.slides import Slide, add_slide
from salmon_core.language import about
from tests.browser.actions import answer, visit
from tests.builders import lengthy

pytestmark = pytest.mark.browser


def test_save_compare_download_and_report(page, server, tmp_path):
    today = api.project("Allier", save_as="Today")
    visit(page, f"{server.url}/scenarios?river=Allier&passage=1")
    page.get_by_text("Save this scenario").click()
    page.get_by_role("textbox", name="Name").fill("No dam")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Saved as “No dam”")).to_be_visible()
    page.get_by_text("Saved", exact=True).click()
    expect(answer(page)).to_contain_text("(“No dam”)")
    expect(page.get_by_role("textbox", name="Count the risk")).to_have_value("500")
    settle(page)

    def download(name):
        with page.expect_download() as started:
            page.get_by_role("button", name=name).first.press("Enter")
        started.value.save_as(path := tmp_path / started.value.suggested_filename)
        return path

    drawn = pd.read_csv(download("The chart's data"))
    median = drawn.filter(regex="^Today").iloc[:, 0]
    assert median.dropna().tolist() == [year["median"] for year in today["years"]]
    assert download("Download the chart as an image").read_bytes().startswith(b"\x89PNG")
    report, errors = download("Report"), []
    page.on("pageerror", errors.append)
    page.goto(report.as_uri())
    page.wait_for_selector(CHART, state="attached")
    expect(page.locator("figure .main-svg").first).to_be_visible()
    expect(page.get_by_role("cell", name="No dam", exact=True).first).to_be_visible()
    assert page.locator(".summary").bounding_box()["height"] <= 990  # one page of A4
    assert page.evaluate("document.body.scrollWidth") <= 680 and not errors  # the width of A4


@pytest.mark.parametrize(("river", "language"), [("Allier", "en"), *lengthy(("Nivelle", "fr"))])
def test_a_presentation_fits_a_projector_and_steps_by_key(page, server, river, language):
    levers = [{}, {"stocking": 2 if river == "Allier" else 40_000, "passage": 1}]
    medians = [
        api.project(river, levers=x, save_as=f"Step {n}")["median_returns"]
        for n, x in enumerate(levers)
    ]
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server.url}/scenarios?river={river}&present=1&lang={language}")
    for step, median in enumerate(medians):
        page.keyboard.press("PageDown")
        expect(page.locator("h2")).to_contain_text(f"Step {step}")
        expect(answer(page)).to_contain_text(about(median))
        settle(page)
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight - e.clientHeight") <= 0
    shown = answer(page).inner_text()
    visit(page, page.url)
    expect(answer(page)).to_have_text(shown)


@pytest.mark.parametrize(("river", "language"), lengthy(("Allier", "fr"), ("Scorff", "en")))
def test_a_whole_meeting_fits_a_projector(page, server, river, language):
    add_slide(river, Slide("scenario", {"levers": {"stocking": 0}}, "To discuss first"))
    for kind in ("status", "forecast", "helping", "comparison", "decision"):
        add_slide(river, Slide(kind))
    page.set_viewport_size({"width": 1280, "height": 720})
    visit(page, f"{server.url}/presentation?river={river}&lang={language}", chart=False)
    page.locator("[class*=st-key-down_] button").first.click()
    expect(page.locator("[data-testid=stMain] strong").first).to_have_text(re.compile("1. (St|Ét)"))
    page.locator(".st-key-present button").click()
    for step in range(1, 7):
        expect(page.locator("h2")).to_contain_text(f"{step}/6")
        settle(page)
        expect(page.get_by_text("To discuss first")).to_have_count(int(step == 2))
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight - e.clientHeight") <= 0
        page.keyboard.press("PageDown")
