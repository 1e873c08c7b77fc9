"""A slider, its figures, the address and Save end on one value, however late the server is."""

import os
import signal
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from salmon_core import api
from salmon_core.language import about
from salmon_core.lifecycle.saved.records import list_scenarios
from tests.browser.actions import answer, visit

pytestmark = pytest.mark.browser
# The server gets to each message `delay` ms late, so the browser goes on with an old address.
LATE = """const send = WebSocket.prototype.send;
window.delay = window.waiting = 0;
WebSocket.prototype.send = function (message) {
  const copy = message.slice();
  window.waiting += 1;
  setTimeout(() => { send.call(this, copy); window.waiting -= 1; }, window.delay);
};"""


@contextmanager
def late(page, delay):
    page.evaluate("x => window.delay = x", delay)
    yield
    for _round in range(2):  # an answer may make the browser ask again
        page.wait_for_timeout(300)
        page.wait_for_function("!window.waiting")
        settle(page)
    page.evaluate("window.delay = 0")


def press(page, label, keys):
    page.get_by_role("slider", name=label).focus()
    for key in keys:
        page.keyboard.press(f"Arrow{key}")
        page.wait_for_timeout(200)


def assert_on(page, label, shown, address):
    expect(page.get_by_role("slider", name=label)).to_have_attribute("aria-valuetext", shown)
    page.wait_for_url(lambda url: url.endswith(address))


def test_a_scenario_ends_on_the_last_press_and_is_saved_once(page, server):
    page.add_init_script(LATE)
    page.set_default_timeout(30_000)
    visit(page, f"{server.url}/scenarios?river=Allier")
    page.get_by_text("Save this scenario").click()
    page.get_by_role("textbox", name="Name").fill("Half")
    with late(page, 500):
        press(page, "Restocking", ["Left"] * 10)
        os.kill(server.pid, signal.SIGSTOP)
        try:
            page.get_by_role("button", name="Save", exact=True).dblclick(delay=60)
        finally:
            os.kill(server.pid, signal.SIGCONT)
    assert_on(page, "Restocking", "50%", "river=Allier&stocking=0.5")
    adults = about(api.project("Allier", stocking=0.5)["median_returns"])
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(adults)
    expect(answer(page)).to_contain_text(adults)
    with late(page, 0):
        page.get_by_role("button", name="Save", exact=True).dblclick(delay=150)
    expect(page.get_by_text("Saved as “Half”")).to_be_visible()
    assert [dict(x.recipe.levers) for x in list_scenarios("Allier")] == [{"stocking": 0.5}]

    with late(page, 900):  # the preset's answer moves the slider after the press has left
        page.get_by_role("button", name="Back to today").click()
        page.wait_for_timeout(600)
        press(page, "Restocking", ["Right"])
    page.wait_for_function(
        """() => document.querySelector('input[type=range]').value
          === (new URLSearchParams(location.search).get('stocking') ?? '1')"""
    )


@pytest.mark.lengthy
def test_next_season_ends_on_the_last_press_and_back_still_works(page, shared_server):
    page.add_init_script(LATE)
    page.set_default_timeout(30_000)
    visit(page, f"{shared_server.url}/next_season?river=Scorff")
    with late(page, 700):  # out and home again, before any answer
        press(page, "Accepted risk", ["Right", "Left"])
    assert_on(page, "Accepted risk", "25%", "river=Scorff")
    with late(page, 300):
        press(page, "Accepted risk", ["Right"] * 10)
    assert_on(page, "Accepted risk", "35%", "risk=0.35")
    spare = api.forecast("Scorff", risk=0.35)["spare_catch"]
    expect(page.get_by_test_id("stMetricValue").first).to_have_text(str(round(spare)))
    press(page, "Accepted risk", ["Right"])
    assert_on(page, "Accepted risk", "36%", "risk=0.36")
    page.go_back()
    assert_on(page, "Accepted risk", "35%", "risk=0.35")
