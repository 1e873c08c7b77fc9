"""Showing sentences that may hold users' words, which must never act as Markdown."""

import re
from collections.abc import Iterable

import streamlit as st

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
    st.caption(plain(" ".join(filter(None, sentences))))


def warnings(sentences: Iterable[str]) -> None:
    for sentence in filter(None, sentences):
        st.warning(plain(sentence), icon=":material/warning:")
