"""From letting go of a slider to the redrawn chart, timed inside the browser."""

import numpy as np
from playwright.sync_api import Page

from benchmarks.harness import CHART, running_browser, running_server, settle
from benchmarks.measure import show
from salmon_core.common.paths import home

MOVES = 40
SLIDERS = {
    "scenarios?river=Allier": "Dam removal",
    "scenarios?river=Allier&present=1": "Dam removal",
    "scenarios?river=Nivelle": "Fry stocked",
    "conservation_limit": "Accepted risk",
}
_WATCH = """() => {
  const lines = () => document.querySelector('.js-plotly-plot')?.querySelectorAll('.js-line');
  const drawn = () => [...lines() ?? []].map(line => line.getAttribute('d')).join();
  const before = drawn();
  window.redrawn = new Promise(done => addEventListener('pointerup', event => {
    const look = () => drawn() && drawn() !== before
      ? setTimeout(() => done(performance.now() - event.timeStamp))  // once this frame is painted
      : requestAnimationFrame(look);
    look();
  }, {once: true, capture: true}));
}"""


def move(page: Page, label: str, position: float) -> float:
    slider = page.get_by_test_id("stSlider").filter(has_text=label)
    track, thumb = (
        slider.bounding_box(),
        slider.get_by_role("slider").locator("xpath=../..").bounding_box(),
    )
    assert track and thumb
    height = thumb["y"] + thumb["height"] / 2
    page.evaluate(_WATCH)
    page.mouse.click(track["x"] + position * track["width"], height, delay=50)
    elapsed = page.evaluate(
        "Promise.race([window.redrawn, new Promise((_, fail) => setTimeout(fail, 10000))])"
    )
    settle(page)
    page.wait_for_timeout(300)
    return float(elapsed)


def main() -> None:
    with running_server(home()) as server, running_browser() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        for address, label in SLIDERS.items():
            page.goto(f"{server.url}/{address}")
            page.wait_for_selector(CHART, state="attached")
            settle(page)
            times = [move(page, label, 0.15 + 0.75 * (step * 0.382 % 1)) for step in range(MOVES)]
            show(f"/{address}: median", float(np.median(times)), "ms")
            show(f"/{address}: 95% within", float(np.percentile(times, 95)), "ms", 300)


if __name__ == "__main__":
    main()
