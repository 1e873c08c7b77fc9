"""Buttons whose file is built only when they are clicked."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from salmon_core.locale import _, language, using_language
from salmon_core.tables.export import template


def lazy_button(
    label: str, build: Callable[[], bytes], name: str, key: str, **details: Any
) -> None:
    chosen = language()

    def in_language() -> bytes:  # it runs in another thread
        with using_language(chosen):
            return build()

    st.download_button(
        label, in_language, name, key=key, on_click="ignore", icon=":material/download:", **details
    )


def template_button(key: str = "template") -> None:
    lazy_button(_("Workbook template"), template, f"salar-{language()}.xlsx", key)
