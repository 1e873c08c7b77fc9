"""Charts follow the hand. This rests on Streamlit's markup, which it does not promise."""

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import grab, settle
from tests.browser.actions import number_in, visit

pytestmark = pytest.mark.browser
DRAWN = """() => {
  const chart = [...document.querySelectorAll('.js-plotly-plot')].at(-1);
  const points = chart.data.filter(x => x.meta !== 'decoration').flatMap(x => x.y);
  return [chart.layout.yaxis.range[1], ...points.map(y => y ?? 0)];
}"""


@pytest.mark.parametrize(
    ("address", "label", "position"),
    [
        ("scenarios?river=Allier", "Restocking", 0.17),
        ("scenarios?river=Allier&present=1", "Survival recovery", 0.65),
        ("conservation_limit?river=Nivelle", "Low recruitment", 0.56),
        ("next_season?river=Scorff", "Accepted risk", 0.5),
    ],
)
def test_the_preview_moves_before_release_and_is_then_confirmed(
    page, shared_server, address, label, position
):
    visit(page, f"{shared_server.url}/{address}")
    figure = page.get_by_test_id("stMetricValue").first
    before, first, url = page.evaluate(DRAWN), figure.inner_text(), page.url
    left, width, height = grab(page, label)
    page.mouse.move(left + position * width, height, steps=4)
    expect(figure).not_to_have_text(first)
    page.wait_for_timeout(300)
    preview, number = page.evaluate(DRAWN), number_in(figure, r"([\d,]+)")
    assert preview != before and page.url == url
    page.mouse.up()
    page.wait_for_url(lambda now: now != url)
    settle(page)
    exact = page.evaluate(DRAWN)
    np.testing.assert_allclose(preview, exact, rtol=0.03, atol=0.01 * exact[0])
    assert number == pytest.approx(number_in(figure, r"([\d,]+)"), rel=0.03)
