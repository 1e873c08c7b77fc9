"""What a visitor does and reads."""

import re

from playwright.sync_api import expect

from benchmarks.harness import CHART, settle

expect.set_options(timeout=60_000)


def visit(page, url, chart=True):
    page.goto(url)
    if chart:
        page.wait_for_selector(CHART, state="attached")
    settle(page)


def answer(page):
    return page.locator(".st-key-answer").first


def number_in(locator, pattern):
    return float(re.search(pattern, locator.inner_text())[1].replace(",", ""))


def move(page, label, key, watched, pattern):
    """Press a key on a slider; return the watched number before and after."""
    before, text = number_in(watched, pattern), watched.inner_text()
    page.get_by_role("slider", name=label).press(key)
    expect(watched).not_to_have_text(text)
    settle(page)
    return before, number_in(watched, pattern)
