"""What a page holds reaches the screen. Playwright calls a covered element visible."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import settle
from pages.shell.navigation import PAGES
from pages.widgets import live
from salmon_core.common.paths import dashboard_root
from tests.browser.actions import visit
from tests.pages.test_addresses import VIEWS

pytestmark = pytest.mark.browser
DESKTOP, WIDE, PHONE = (1280, 720), (1440, 900), (390, 844)
ELSEWHERE = "stDownloadButtonError|long_title"  # held by the tests of signing out and of a show
# Marks each heading and control, and gives its name and its box.
MARK = """() => [...document.querySelectorAll(`[data-testid=stMain] :is(h2, h3, h5, button, summary,
    [data-testid=stPageLink] a, [data-testid=stSelectbox], [data-testid=stSlider],
    [data-testid=stCheckbox], [data-testid=stRadio], [data-testid=stTextInput],
    [data-testid=stNumberInput])`)]
  .filter(x => x.checkVisibility() && !x.closest('[data-testid=stElementToolbar], .modebar'))
  .map(x => {
    x.dataset.marked = '';
    const box = x.getBoundingClientRect();
    return [x.innerText || x.ariaLabel || x.outerHTML, box.left, box.top, box.right, box.bottom];
  })"""
TITLES = {
    "overview": re.compile("salmon river|Rivers"),
    "river": "Scorff",
    "conservation_limit": "Scorff · Stock-recruitment and limit",
    "ocean": "Ocean",
    "data": "Data",
}
STARTS_A_FIT = {("conservation_limit", "many")}
MOST_WORDS = 230  # about 200
READ = """() => {
  const main = document.querySelector('[data-testid=stMain]');
  const left = [...main.querySelectorAll('.js-plotly-plot, details:not([open]) > div, style')];
  const before = left.map(x => x.style.display);
  left.forEach(x => x.style.display = 'none');
  const text = main.innerText;
  left.forEach((x, at) => x.style.display = before[at]);
  return text;
}"""
FLOOD = """() => document.body.insertAdjacentHTML('beforeend', `<svg style="position: fixed"
  width="0" height="0"><filter id="flood" x="0" y="0" width="1" height="1">
  <feFlood flood-color="#f0f"/></filter></svg>`)"""
OUR_SELECTORS = """() => [...document.querySelectorAll('[data-testid=stHtml] style')]
  .flatMap(x => [...x.sheet.cssRules]).flatMap(x => x.media ? [...x.cssRules] : [x])
  .flatMap(x => x.selectorText.replaceAll('::after', '').split(/,(?![^(]*\\))/))"""


def pixels(page, **how):
    return np.asarray(Image.open(io.BytesIO(page.screenshot(**how))).convert("RGB")).astype(int)


def unseen(page, size):
    """What is covered, cut off or blank. Each is flooded with a colour, which must get through."""
    page.set_viewport_size({"width": size[0], "height": size[1]})
    page.wait_for_selector(f"[data-collapsed={str(size == PHONE).lower()}]", state="attached")
    page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')")
    height = page.get_by_test_id("stMain").evaluate("x => x.scrollHeight")
    page.set_viewport_size({"width": size[0], "height": max(height, size[1])})
    boxes, plain = page.evaluate(MARK), pixels(page)
    flooded = pixels(page, style="[data-marked] {filter: url(#flood)}")
    flooded = flooded[..., [0, 2]].min(axis=2) - flooded[..., 1] > 80
    assert boxes
    found = []
    for name, *box in boxes:
        left, top, right, bottom = (max(round(x), 0) for x in box)
        area = np.s_[top:bottom, left:right]
        share = flooded[area].sum() / max((box[2] - box[0]) * (box[3] - box[1]), 1)
        if share < 0.85 or np.ptp(plain[area].sum(axis=2)) < 60:
            found.append(name)
    return found


def clutter(page):
    """Too many words outside charts and closed folds, or too many warnings. Icons are no words."""
    words = [x for x in page.evaluate(READ).split() if re.search(r"[^\W\d]", x) and "_" not in x]
    warnings = page.get_by_test_id("stAlertContentWarning").count()
    return [f"{len(words)} words"] * (len(words) > MOST_WORDS) + ["warnings"] * (warnings > 1)


def go_to(page, name):
    page.get_by_test_id("stSidebarNav").locator("a").evaluate_all(
        "(links, name) => (links.find(x => x.pathname === '/' + name) ?? links[0]).click()", name
    )
    title = TITLES.get(name, f"Scorff · {PAGES[name][0]}")
    expect(page.locator("h2").first).to_have_text(title)
    settle(page)


class Selectors:
    """Those of our style sheets and scripts, and which of them have matched anything so far."""

    def __init__(self, page):
        self.page, self.matched, self.used = page, set(), {live._FIGURES, live._ANSWER}
        for path in (dashboard_root() / "pages").rglob("*.[pj][ys]"):
            named = r"\[(?:data-|aria-|type=)[^\]]+\]|\.st-key-[a-z_]+\b(?!\{)|\.js-[\w-]+"
            self.used |= set(re.findall(named, path.read_text(encoding="utf-8")))

    def look(self):
        self.used |= set(self.page.evaluate(OUR_SELECTORS))
        find = "all => all.filter(x => document.querySelector(x))"
        self.matched |= set(self.page.evaluate(find, sorted(self.used)))


def test_every_heading_and_control_paints_and_every_selector_matches(page, shared_server):
    visit(page, f"{shared_server.url}/river?river=Scorff")
    page.evaluate(FLOOD)
    page.add_style_tag(content="* {transition: none !important}")
    selectors, hidden = Selectors(page), {}
    for name in PAGES:
        go_to(page, name)
        selectors.look()
        hidden[name] = clutter(page)
        for size in (WIDE, DESKTOP, PHONE) if name == "overview" else (DESKTOP, PHONE):
            hidden[name, size] = unseen(page, size)
        page.set_viewport_size({"width": 1280, "height": 720})
    assert {place: names for place, names in hidden.items() if names} == {}

    cover = page.add_style_tag(content="[data-testid=stHeader] {background: white !important}")
    assert "Data" in unseen(page, DESKTOP)  # so this test can fail
    cover.evaluate("x => x.remove()")

    go_to(page, "data")
    page.get_by_label("Name of the river").fill("A")
    page.get_by_test_id("InputInstructions").first.wait_for(state="attached")
    selectors.look()
    go_to(page, "scenarios")
    page.locator(".st-key-present button").click()
    page.locator(".st-key-leave").wait_for()
    settle(page)
    assert unseen(page, DESKTOP) == unseen(page, PHONE) == []
    selectors.look()
    # The style sheets of the projector hold only there, and its tables are those of other pages.
    go_to(page, "decision")
    selectors.look()
    visit(page, f"{shared_server.url}/scenarios?river=Allier&present=1")  # which has a caveat
    selectors.look()
    assert {x for x in selectors.used - selectors.matched if not re.search(ELSEWHERE, x)} == set()


@pytest.mark.lengthy
@pytest.mark.parametrize("river", ["Simulated river", "Oir"])
def test_every_view_is_short_and_has_one_warning_at_most(page, shared_server, river):
    found = {}
    for name in PAGES:
        for view in VIEWS.get(name, "").split() or [""]:
            if (name, view) not in STARTS_A_FIT:
                address = f"{name}?river={river}" + f"&view={view}" * bool(view)
                visit(page, f"{shared_server.url}/{address}", chart=False)
                found[address] = clutter(page)
    assert {address: faults for address, faults in found.items() if faults} == {}
