"""`make pictures`: follow the guide in a browser, in each language, and photograph its steps."""

import tempfile
from contextlib import ExitStack
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.harness import CHART, running_browser, running_server, settle
from salmon_core.common.paths import bundled_data
from salmon_core.language import LANGUAGES, _, language, using_language

FILES, PICTURES = bundled_data() / "guide", Path(__file__).parent / "pictures"
RIVERS = {"en": "Rod river (simulated)", "fr": "Rivière à la ligne (simulée)"}


def wait(page: Page) -> None:
    page.wait_for_timeout(700)
    settle(page)


def take(page: Page, name: str, awaited: str = CHART) -> None:
    page.wait_for_selector(awaited, state="attached")
    page.mouse.move(0, 0)
    wait(page)
    page.screenshot(path=PICTURES / f"{name}.{language()}.png")


def press(page: Page, name: str, role: str = "button") -> None:
    page.locator(f"role={role}[name*={name!r}]").first.click()
    wait(page)


def fill(page: Page, label: str, value: str) -> None:
    field = page.get_by_label(label, exact=True).first
    field.fill(value)
    field.press("Enter")
    wait(page)


def rod_river(page: Page, name: str) -> None:
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=_("Data")).click()
    fill(page, _("Name of the river"), name)
    page.locator("input[type=file]").set_input_files(FILES / "simulated-catches.csv")
    for end, rate in ((_("Low"), "20"), (_("Likely"), "27"), (_("High"), "35")):
        fill(page, f"{end} (%)", rate)
    fill(page, _("Official limit"), "480")
    page.get_by_role("button", name=_("Add this river")).scroll_into_view_if_needed()
    take(page, "add")
    press(page, _("Add this river"))
    take(page, "river")
    with page.expect_download() as started:
        press(page, _("Report"))
    press(page, _("Season"), "link")
    take(page, "season")
    with tempfile.TemporaryDirectory() as folder:
        started.value.save_as(path := Path(folder, "report.html"))
        report = page.context.new_page()
        report.goto(path.as_uri())
        report.add_style_tag(content=".summary {padding: 0 1.5em 1.5em}")
        report.locator(".summary").screenshot(path=PICTURES / f"report.{language()}.png")
        report.close()


def simulated_river(page: Page, url: str) -> None:
    for name, address in (
        ("scenario", "scenarios?stocking=0&passage:Rochefort=1"),
        ("decision", "decision?budget=500000"),
        ("july", "next_season?on=2026-07-15"),
    ):
        page.goto(f"{url}/{address}&river=Simulated river&lang={language()}")
        take(page, name)


def yearly_round(page: Page, url: str) -> None:
    page.goto(f"{url}/data?lang={language()}")
    page.locator("input[type=file]").set_input_files(FILES / "simulated-rivers.csv")
    page.locator(".st-key-store button").click()
    page.wait_for_selector(".rivers td")
    page.goto(f"{url}/?scheme=scotland&own=1&lang={language()}")
    press(page, _("Put this scheme in force"))
    take(page, "round", ".rivers td")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        server = stack.enter_context(running_server(scratch))
        browser = stack.enter_context(running_browser())
        for code in LANGUAGES:
            page = browser.new_context(viewport={"width": 1280, "height": 720}).new_page()
            page.set_default_timeout(120_000)
            page.goto(f"{server.url}/?lang={code}")
            with using_language(code):
                rod_river(page, RIVERS[code])
                simulated_river(page, server.url)
                with running_server(scratch / code) as empty:
                    yearly_round(page, empty.url)
        page.goto(f"{server.url}/scenarios?river=Allier&stocking=0&passage=1&lang=en")
        take(page, "allier")


if __name__ == "__main__":
    main()
