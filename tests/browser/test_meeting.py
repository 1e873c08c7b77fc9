import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.harness import CHART, settle
from salmon_core import api
from tests.browser.actions import answer, visit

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
    settle(page)

    def download(name):
        with page.expect_download() as started:
            page.get_by_role("button", name=name).first.press("Enter")
        started.value.save_as(path := tmp_path / started.value.suggested_filename)
        return path

    drawn = pd.read_csv(download("The chart's data")).query("Series == 'Today'")
    assert drawn.iloc[:, 2].tolist() == [year["median"] for year in today["years"]]
    assert download("Download the chart as an image").read_bytes().startswith(b"\x89PNG")
    report, errors = download("Report"), []
    page.on("pageerror", errors.append)
    page.goto(report.as_uri())
    page.wait_for_selector(CHART, state="attached")
    expect(page.locator("figure .main-svg").first).to_be_visible()
    expect(page.get_by_role("cell", name="No dam")).to_be_visible()
    assert page.evaluate("document.body.scrollWidth") <= 680 and not errors  # the width of A4


@pytest.mark.parametrize(("river", "language"), [("Allier", "en"), ("Nivelle", "fr")])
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
        expect(answer(page)).to_contain_text(f"{float(f'{median:.3g}'):,.0f}")
        settle(page)
        assert page.get_by_test_id("stMain").evaluate("e => e.scrollHeight - e.clientHeight") <= 0
    shown = answer(page).inner_text()
    visit(page, page.url)
    expect(answer(page)).to_have_text(shown)
