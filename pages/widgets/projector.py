"""A page that fills a 1280×720 projector, and is stepped through with a presenter's remote."""

from pathlib import Path
from typing import Any

import streamlit as st

from pages.shell import links
from pages.widgets import text
from salmon_core.language import _
from salmon_core.section import Section

_STYLE = """<style>
[data-testid=stSidebar], [data-testid=stHeader] {display: none}
[data-testid=stMain] [data-testid=stMainBlockContainer] {padding: 0.5rem 1.5rem 0 !important}
[data-testid=stVerticalBlock] {gap: 0.4rem}
[data-testid=stMain] h2 {font-size: 1.7rem; padding: 0}
[data-testid=stMain] .st-key-long_title h2 {font-size: 1.2rem; padding-bottom: 1rem}
.st-key-bar > :first-child {flex: 1 1 18rem; min-width: 0}
.st-key-keys {display: none}
.st-key-answer h5 {font-size: 1.4rem}
[data-testid=stWidgetLabel] p {font-size: 1.1rem}
[data-testid=stSlider] {padding: 0 0.6rem}
[data-testid=stTable] :is(td, th) {padding: 0.15rem 0.5rem}
.st-key-cautions p {font-size: 0.9rem; line-height: 1.25; margin-bottom: 0.2rem}
</style>"""
_KEYS = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_LINE_HEIGHT, _LETTERS_IN_A_LINE, _MOST_LINES = 19, 175, 8
_LETTERS_OF_A_TITLE, _TITLE_LINE, _BAR_HEIGHT = 55, 23, 40


def is_on() -> bool:
    found = links.current("present", "0", links.one_of(("0", "1"))) == "1"
    links.publish("present", 1, found)
    if found:
        st.html(_STYLE)
        st.components.v2.component("keys", js=_KEYS)(key="keys", height=0)
    return found


def start_button(**details: Any) -> None:
    st.button(
        _("Present"), key="present", icon=":material/co_present:", on_click=links.remember,
        args=("present", 1), **details,
    )  # fmt: skip


def bar() -> Any:
    """The row of a title and the buttons."""
    return st.container(horizontal=True, vertical_alignment="center", key="bar")


def show_title(title: str) -> int:
    """Whole: a long one is smaller, and wraps. Returns the height that it adds to the `bar`."""
    is_long = len(title) > _LETTERS_OF_A_TITLE
    with st.container(key="long_title" if is_long else None):
        text.heading(title)
    lines = len(title) // round(1.5 * _LETTERS_OF_A_TITLE) + 1
    return max(_TITLE_LINE * lines - _BAR_HEIGHT, 0)


def leave_button() -> None:
    if st.button(_("Leave"), key="leave", icon=":material/close:"):
        links.remember("present", 0)
        st.rerun()


def step_buttons(at: int, count: int) -> int:
    """−1, 0 or 1. `projector.js` presses them from the keyboard."""
    back = st.button(_("Previous"), key="previous", disabled=at <= 0)
    onward = st.button(_("Next"), key="next", disabled=at >= count - 1)
    return (onward and at < count - 1) - (back and at > 0)


def caveat_text(section: Section, also: str = "") -> str:
    """A slide has room for one doubt. The report has the others."""
    return f"{'⚠ ' * bool(section.caveat)}{section.caveat} {also}".strip()


def height_of(small_print: str) -> int:
    return _LINE_HEIGHT * min(len(small_print) // _LETTERS_IN_A_LINE, _MOST_LINES)


def show_caveat(caveat: str) -> None:
    with st.container(key="cautions"):
        text.paragraph(caveat)
