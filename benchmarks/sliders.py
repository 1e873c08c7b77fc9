"""From a move of the hand to the redrawn chart, timed inside the browser."""

import time

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.harness import CHART, grab, running_browser, running_server, settle
from benchmarks.measure import show
from salmon_core.common.paths import home

MOVES, RELEASES = 60, 8
SLIDERS = {
    "scenarios?river=Allier": "Restocking",
    "scenarios?river=Allier&present=1": "Poutès",
    "scenarios?river=Nivelle": "Fry stocked",
    "decision?river=Simulated+river": "Budget",
    "conservation_limit?river=Nivelle": "Accepted risk",
    "next_season?river=Scorff": "Accepted risk",
}
# From the event until the frame in which Plotly has drawn is painted. The last chart is the live
# one.
_WATCH_MOVE = """() => {
  const chart = [...document.querySelectorAll('.js-plotly-plot')].at(-1);
  window.redrawn = new Promise((done, fail) => {
    setTimeout(fail, 20000);
    addEventListener('pointermove', event => chart.once('plotly_afterplot', () => setTimeout(
      () => done(performance.now() - event.timeStamp))), {once: true, capture: true});
  });
}"""
# The server's chart is a new one, with new data.
_WATCH_RELEASE = """() => {
  const drawn = () => [...document.querySelectorAll('.js-plotly-plot')].at(-1)?.data;
  const before = drawn();
  window.redrawn = new Promise((done, fail) => {
    setTimeout(fail, 20000);
    addEventListener('pointerup', event => {
      const look = () => drawn() && drawn() !== before
        ? setTimeout(() => done(performance.now() - event.timeStamp)) : requestAnimationFrame(look);
      look();
    }, {once: true, capture: true});
  });
}"""


def position(step: int) -> float:
    return 0.1 + 0.8 * ((step + 1) * 0.382 % 1)


def moves(page: Page, label: str) -> list[float]:
    left, width, height = grab(page, label)
    times = []
    for step in range(MOVES):
        page.evaluate(_WATCH_MOVE)
        page.mouse.move(left + position(step) * width, height)
        times.append(page.evaluate("window.redrawn"))
        page.wait_for_timeout(50)
    page.mouse.up()
    return times


def release(page: Page, label: str, step: int) -> float:
    page.wait_for_timeout(500)
    settle(page)
    left, width, height = grab(page, label)
    page.mouse.move(left + position(step) * width, height)
    page.wait_for_timeout(100)
    page.evaluate(_WATCH_RELEASE)
    page.mouse.up()
    return float(page.evaluate("window.redrawn"))


def main() -> None:
    with running_server(home()) as server, running_browser() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        for address, label in SLIDERS.items():
            page.goto(f"{server.url}/{address}")
            page.wait_for_selector(CHART, state="attached")
            settle(page)
            times = moves(page, label)
            show(f"/{address}: a move, median", float(np.median(times)), "ms")
            show(f"/{address}: 95% of moves within", float(np.percentile(times, 95)), "ms", 50)
            exact = np.median([release(page, label, step) for step in range(RELEASES)])
            show(f"/{address}: release to the exact chart, median", float(exact), "ms")
        page.close()
        _crowd(browser, f"{server.url}/scenarios?river=Allier")


def _crowd(browser: Browser, url: str) -> None:
    """Five visitors arrive together, each with other levers. Each then drags, in turn."""
    pages, start = [browser.new_page() for _visitor in range(5)], time.perf_counter()
    for visitor, page in enumerate(pages):
        page.goto(f"{url}&survival={visitor / 10:g}", wait_until="commit")
    for page in pages:
        page.wait_for_selector("body[data-live]", state="attached")
    show("Five visitors at once: until the last has the page", time.perf_counter() - start, "s")
    served = [x for x in pages if x.locator("body").get_attribute("data-live")]
    show("Five visitors at once: left without previews", len(pages) - len(served), "", 0)
    times = [took for page in served for took in moves(page, "Restocking")]
    show("Five visitors at once: 95% of moves within", float(np.percentile(times, 95)), "ms", 50)


if __name__ == "__main__":
    main()
