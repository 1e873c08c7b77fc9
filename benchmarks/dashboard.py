"""How soon each page shows its first chart or table, and the server's memory."""

import time
from contextlib import ExitStack
from functools import partial

import psutil
from playwright.sync_api import Page

from benchmarks.harness import CHART, running_browser, running_server, settle
from benchmarks.measure import seconds, show
from pages.shell.navigation import PAGES
from salmon_core.common.paths import home

CHART_OR_TABLE = f"{CHART}, [data-testid=stMain] table, .rivers td"
_FORMS = ("data", "presentation")  # they open with neither


def open_page(page: Page, url: str, awaited: str = CHART_OR_TABLE) -> None:
    page.goto(url)
    page.wait_for_selector(awaited, state="attached")


def switch_to(page: Page, name: str) -> None:
    page.get_by_test_id("stSidebarNav").locator("a").evaluate_all(
        "(links, name) => (links.find(x => x.pathname === '/' + name) ?? links[0]).click()", name
    )
    page.wait_for_function(f"document.querySelector({CHART_OR_TABLE!r})")


def main() -> None:
    with ExitStack() as running:
        page = running.enter_context(running_browser()).new_page()
        launched = time.perf_counter()
        server = running.enter_context(running_server(home()))
        show("From `salar serve` until it listens", time.perf_counter() - launched, "s")
        first = seconds(partial(open_page, page, server.url, CHART))
        show("Then the first chart of a new installation, empty browser cache", first, "s", 3)
        for name in (name for name in PAGES if name not in _FORMS):
            settle(page)
            show(
                f"First visit to /{name}",
                seconds(partial(open_page, page, f"{server.url}/{name}")),
                "s",
                1.5,
            )
        for name in (name for name in PAGES if name not in _FORMS):
            open_page(page, f"{server.url}/data", "h2")
            settle(page)
            show(f"Switch to /{name}", seconds(partial(switch_to, page, name)), "s", 0.5)
        settle(page)
        process = psutil.Process(server.pid)
        show("Server memory after every page", process.memory_info().rss / 1e6, "MB", 600)
        show("Workers started for these pages", len(process.children()), "", 0)


if __name__ == "__main__":
    main()
