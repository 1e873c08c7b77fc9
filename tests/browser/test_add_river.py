import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from tests.browser.actions import answer, visit

pytestmark = pytest.mark.browser
CATCH = "Année;Saumons\n" + "".join(f"{2010 + n};{90 - 2 * n}\n" for n in range(16))


def test_from_a_two_column_catch_file_to_a_verdict_in_eight_actions(page, server):
    def fill(label, value):
        field = page.get_by_label(label, exact=True).first
        field.fill(value)
        field.press("Enter")
        page.wait_for_timeout(300)
        settle(page)

    visit(page, server.url)
    page.get_by_test_id("stMain").get_by_role("link", name="Add your river").click()
    fill("Name of the river", "Léguer")
    file = {"name": "export.csv", "mimeType": "text/csv", "buffer": CATCH.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(file)
    fill("Low (%)", "20")
    fill("Likely (%)", "30")
    fill("High (%)", "45")
    fill("Official limit", "300")
    page.get_by_role("button", name="Add this river").click()

    page.wait_for_url("**/river?*")
    expect(answer(page)).to_contain_text("Léguer was below its conservation limit in 2025")
    status = api.status("Léguer")
    assert answer(page).inner_text().replace("\u2060", "").strip() == status["answer"]
    assert status["years"][-1]["attainment"]["median"] == pytest.approx(132 / 300, rel=0.03)
