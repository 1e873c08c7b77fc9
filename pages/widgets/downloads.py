"""Buttons whose file is built only when they are clicked."""

import re
import threading
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st
from streamlit import runtime

from pages.shell import access, links
from pages.shell.access.policy import Role
from salmon_core.dossier.report import Report, river_report, usual_slides
from salmon_core.dossier.slides import Slide
from salmon_core.dossier.writing import report_html, report_workbook
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _, language, using_language
from salmon_core.rivers.schema.designs import DESIGNS
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.writing.export import template
from salmon_core.rivers.writing.writer import file_name
from salmon_core.status.schemes.answer import all_schemes

FILE_SECONDS = 60  # the longest that a built file's address lives


def lazy_button(
    label: str,
    build: Callable[[], bytes],
    name: str,
    key: str,
    needs: Role = Role.VIEWER,
    **details: Any,
) -> None:
    chosen, visitor, (stem, extension) = language(), access.visitor(), name.rsplit(".", 1)

    def checked() -> bytes:  # it runs in another thread, perhaps long after the page was drawn
        if visitor.role < needs:
            raise PermissionError("A download was refused: its visitor is no longer signed in.")
        with using_language(chosen):
            content = build()
        _expire_files()
        return content

    st.download_button(
        label, checked, f"{full_name(stem)}.{extension}", key=key, on_click="ignore",
        icon=":material/download:", **details,
    )  # fmt: skip


def full_name(stem: str) -> str:
    """With the page's river or stock, in any alphabet, and the language."""
    subject = links.in_view("river") or links.in_view("stock")
    subject = "-".join(re.findall(r"[^\W_]+", fold(subject)))
    return "-".join(
        filter(None, [stem, "" if f"-{subject}-" in f"-{stem}-" else subject, language()])
    )


def _expire_files() -> None:
    """Streamlit drops a built file at its second sweep, and sweeps only when it draws a page."""
    for seconds in (FILE_SECONDS / 2, FILE_SECONDS) if runtime.exists() else ():
        timer = threading.Timer(
            seconds, runtime.get_instance().media_file_mgr.remove_orphaned_files
        )
        timer.daemon = True
        timer.start()


def template_button(key: str = "template", design: str | None = None) -> None:
    name = "-".join(filter(None, ["salar", design]))
    lazy_button(_("Workbook template"), partial(template, design), f"{name}.xlsx", key)


def design_templates() -> None:
    titles = {"": _("Every table")} | {code: _(design.title) for code, design in DESIGNS.items()}
    design = st.selectbox(
        _("Template for"), list(titles), format_func=titles.__getitem__, width=380
    )
    template_button(design=design or None)


def chosen_scheme() -> str:
    """Tried on the list of rivers, it follows the visitor. Empty for the scheme in force."""
    return links.current("scheme", "", lambda name: name and links.one_of(all_schemes())(name))


def report_buttons(river: River, slides: Sequence[Slide] = ()) -> None:
    """From stored fits alone, so that a visitor starts no work."""

    scheme = chosen_scheme()

    def build(write: Callable[[Report], bytes]) -> bytes:
        return write(
            river_report(river, slides or usual_slides(river.name, scheme=scheme), stored_only)
        )

    with st.container(horizontal=True):
        for label, extension, write in (
            (_("Report"), "html", report_html),
            (_("Its numbers"), "xlsx", report_workbook),
        ):
            name = file_name("salar", river.name, extension=extension)
            lazy_button(label, partial(build, write), name, f"report_{extension}_{river.name}")
