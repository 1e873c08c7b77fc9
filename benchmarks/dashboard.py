"""How soon each page shows its chart, and the server's memory."""

from functools import partial

import psutil
from playwright.sync_api import Page

from benchmarks.harness import CHART, running_browser, running_server, settle
from benchmarks.measure import seconds, show
from pages.shell.navigation import PAGES
from salmon_core.common.paths import home


def open_page(page: Page, url: str) -> None:
    page.goto(url)
    page.wait_for_selector(CHART, state="attached")


def main() -> None:
    with running_server(home()) as server, running_browser() as browser:
        page = browser.new_page()
        first = seconds(partial(open_page, page, server.url))
        show("First chart of a new installation, empty browser cache", first, "s")
        for name in (name for name in PAGES if name != "data"):  # it opens without a chart
            settle(page)
            show(
                f"First visit to /{name}",
                seconds(partial(open_page, page, f"{server.url}/{name}")),
                "s",
                None if name == "decision" else 3,  # it computes 42 options; see `decision`
            )
        settle(page)
        process = psutil.Process(server.pid)
        show("Server memory after every page", process.memory_info().rss / 1e6, "MB", 600)
        show("Workers started for these pages", len(process.children()), "", 0)


if __name__ == "__main__":
    main()
