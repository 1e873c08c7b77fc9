"""A page that fills a 1280×720 projector, and is stepped through with a presenter's remote."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from pages.shell import links
from pages.widgets import text
from salmon_core.language import _

_STYLE = """<style>
[data-testid=stSidebar], [data-testid=stHeader] {display: none}
[data-testid=stMain] [data-testid=stMainBlockContainer] {padding: 0.5rem 1.5rem 0 !important}
[data-testid=stVerticalBlock] {gap: 0.4rem}
[data-testid=stMain] h2 {font-size: 1.7rem; padding: 0}
.st-key-answer h5 {font-size: 1.4rem}
[data-testid=stWidgetLabel] p {font-size: 1.1rem}
[data-testid=stSlider] {padding: 0 0.6rem}
[data-testid=stTable] :is(td, th) {padding: 0.15rem 0.5rem}
.st-key-cautions p {font-size: 0.9rem; line-height: 1.25; margin-bottom: 0.2rem}
</style>"""
_LINE_HEIGHT, _LETTERS_IN_A_LINE, _MOST_LINES = 19, 175, 8


def is_on() -> bool:
    found = links.current("present", "0", links.one_of(("0", "1"))) == "1"
    links.publish("present", 1, found)
    if found:
        st.html(_STYLE)
    return found


def start_button(**details: Any) -> None:
    st.button(
        _("Present"), key="present", icon=":material/co_present:", on_click=links.remember,
        args=("present", 1), **details,
    )  # fmt: skip


def leave_button() -> None:
    if st.button(_("Leave"), key="leave", icon=":material/close:"):
        links.remember("present", 0)
        st.rerun()


def step_buttons(at: int, count: int) -> int:
    """−1, 0 or 1. Page Up and Page Down are what a remote sends."""
    back = st.button(_("Previous"), key="previous", shortcut="PageUp", disabled=at <= 0)
    onward = st.button(_("Next"), key="next", shortcut="PageDown", disabled=at >= count - 1)
    return (onward and at < count - 1) - (back and at > 0)


def cautions_text(warnings: Iterable[str], notes: Iterable[str] = ()) -> str:
    return " ".join([*(f"⚠ {x}" for x in dict.fromkeys(warnings) if x), *filter(None, notes)])


def height_of(small_print: str) -> int:
    return _LINE_HEIGHT * min(len(small_print) // _LETTERS_IN_A_LINE, _MOST_LINES)


def show_cautions(cautions: str) -> None:
    with st.container(key="cautions"):
        text.paragraph(cautions)
