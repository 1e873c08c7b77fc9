"""Buttons whose file is built only when they are clicked."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from salmon_core.dossier.report import Report, river_report, usual_slides
from salmon_core.dossier.slides import Slide
from salmon_core.dossier.writing import report_html, report_workbook
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _, language, using_language
from salmon_core.rivers.schema.designs import DESIGNS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.writing.export import template
from salmon_core.rivers.writing.writer import file_name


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


def template_button(key: str = "template", design: str | None = None) -> None:
    name = "-".join(filter(None, ["salar", design, language()]))
    lazy_button(_("Workbook template"), partial(template, design), f"{name}.xlsx", key)


def design_templates() -> None:
    titles = {"": _("Every table")} | {code: _(design.title) for code, design in DESIGNS.items()}
    design = st.selectbox(
        _("Template for"), list(titles), format_func=titles.__getitem__, width=380
    )
    template_button(design=design or None)


def report_buttons(river: River, slides: Sequence[Slide] = ()) -> None:
    """From stored fits alone, so that a visitor starts no work."""

    def build(write: Callable[[Report], bytes]) -> bytes:
        return write(river_report(river, slides or usual_slides(river.name), stored_only))

    with st.container(horizontal=True):
        for label, extension, write in (
            (_("Report"), "html", report_html),
            (_("Its numbers"), "xlsx", report_workbook),
        ):
            name = file_name("salar", river.name, extension=extension)
            lazy_button(label, partial(build, write), name, f"report_{extension}_{river.name}")
