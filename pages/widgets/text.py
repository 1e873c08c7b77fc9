"""Showing sentences that may hold users' words, which must never act as Markdown."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import pandas as pd
import streamlit as st

from salmon_core.common.errors import SalarError
from salmon_core.language.doubts import Doubt, weightiest_first

_WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    # Icons such as :smile: and bare addresses are picked out even after escaping.
    escaped = re.sub(r"(\\:|www|\\@)(?=\S)", rf"\1{_WORD_JOINER}", escaped)
    return escaped.replace("\n", "  \n")


def heading(title: str) -> None:
    st.header(plain(title), anchor=False)


def subheading(title: str) -> None:
    st.subheader(plain(title), anchor=False)


def answer(sentence: str) -> None:
    """The one sentence that a page opens with."""
    with st.container(key="answer"):
        st.markdown(f"##### {plain(sentence)}", anchors=False)


def paragraph(*sentences: str) -> None:
    if any(sentences):
        st.markdown(plain(" ".join(filter(None, sentences))))


def caption(*sentences: str) -> None:
    if any(sentences):
        st.caption(plain(" ".join(filter(None, sentences))))


def warning(sentence: str) -> None:
    """A page has at most one of these boxes."""
    if sentence:
        st.warning(plain(sentence), icon=":material/warning:")


def warnings(sentences: Iterable[str]) -> None:
    """Where there is no section to rest them on: the weightiest in the box, the others under it."""
    first, *others = weightiest_first(sentences) or [Doubt("")]
    warning(first)
    caption(*others)


def notice(sentence: str) -> None:
    """What is going on, which casts no doubt on an answer."""
    st.info(plain(sentence))


def table(frame: pd.DataFrame) -> None:
    """A table of sentences, which wrap."""
    st.table(frame.map(plain).rename(columns=plain), hide_index=True)


@contextmanager
def refusals() -> Iterator[None]:
    """Show an error in place, so that a form keeps what was typed."""
    try:
        yield
    except SalarError as error:
        st.error(plain(str(error)), icon=":material/error:")
