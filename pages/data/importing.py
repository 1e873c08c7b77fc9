"""Choosing a file, previewing what it would change, and storing it."""

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any

import streamlit as st

from pages.data.column_mapping import chosen_options, show_controls
from pages.data.preview import show_preview, show_problems
from pages.shell import access, links
from pages.shell.navigation import page
from pages.widgets import downloads, text
from pages.widgets.updating import download_observatory, start_first_fits
from salmon_core.common.errors import InputError
from salmon_core.language import _, language
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import (
    CREDIT,
    DataError,
    Problem,
    ReadOptions,
    Upload,
    archive_path,
    archive_rivers,
    archive_url,
    example_workbook,
    file_outline,
    import_answer,
    read_import,
)
from salmon_core.rivers.store.rivers import histories
from salmon_core.workflow.readiness import lost_analyses


def import_section() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        downloads.design_templates()
        downloads.lazy_button(
            _("Simulated example"), example_workbook, "salar-simulated.xlsx", "example"
        )
    if not access.offer_editing():
        return
    sources = {"file": _("A file of mine"), "archive": _("The ORE DiaPFC observatory's archive")}
    if (
        links.choice("source", _("Import from"), sources, "file", st.radio, horizontal=True)
        == "file"
    ):
        import_into(None, _("A CSV, a workbook, a zip, or LOGRAMI's .R or .odc file"))
    else:
        _from_observatory()


def import_into(river: str | None, label: str) -> None:
    """With no `river`, the visitor chooses it, and the preview gives the page its headline."""
    file = st.file_uploader(label, key=f"upload_{st.session_state.get('imports', 0)}")
    if file is None:
        return
    content = file.getvalue()
    rivers = remembered("rivers", file.file_id, partial(archive_rivers, file.name, content))
    folder = (
        st.selectbox(_("River in the archive"), rivers)
        if len(rivers) > 1
        else next(iter(rivers), "")
    )
    name = river or _choose_name(folder)
    outline = remembered("outline", file.file_id, partial(file_outline, file.name, content))
    options = chosen_options(outline, file.file_id)
    read = partial(read_import, (file.name, content), name, options, folder)
    upload, problems = read_once((file.file_id, folder, name, repr(options)), read)
    if outline.first_rows:
        show_controls(outline, file.file_id, options, problems, upload)
    if upload:
        _preview(name, upload, text.paragraph if river else text.answer)


def offer_many_rivers(file: tuple[str, bytes], key: str) -> bool:
    """A file that names several rivers needs no name typed. Returns whether it is one."""
    try:
        upload = remembered("upload", key, partial(read_import, file, None, ReadOptions()))
    except InputError:
        return False
    if len(upload.rivers) > 1:
        _preview(None, upload, leads_to="overview")
    return len(upload.rivers) > 1


def _from_observatory() -> None:
    text.caption(
        _("Source: {source}.", source=CREDIT), _("Downloaded from {url}", url=archive_url())
    )
    path = archive_path()
    if access.editor_button(_("Download the latest archive"), icon=":material/cloud_download:"):
        download_observatory()
    if path.exists():
        edition = path.stat().st_mtime_ns
        rivers = remembered("rivers", edition, partial(archive_rivers, path.name, path))
        folder = st.selectbox(_("River in the archive"), rivers) or ""
        name = _choose_name(folder)
        upload, _problems = read_once(
            (edition, folder), partial(read_import, path, name, ReadOptions(), folder)
        )
        if upload:
            _preview(name, upload)


def _choose_name(suggested: str) -> str | None:
    names = list(
        dict.fromkeys(filter(None, [suggested, *(own[-1].river for own in histories().values())]))
    )
    # A menu that took new names would offer each in English, as "Add: …".
    left, right = st.columns(2)
    new = right.text_input(_("Or to a new river, called")).strip()
    chosen = left.selectbox(
        _("Add it to the river"),
        names,
        index=0 if suggested else None,
        placeholder=_("Choose a river"),
        help=_("Leave this empty if a column of the file names the rivers."),
        disabled=bool(new),
    )
    return new or chosen


def read_once(
    identity: Hashable, read: Callable[[], Upload]
) -> tuple[Upload | None, list[Problem]]:
    try:
        with st.spinner(_("Reading…")):
            upload = remembered("upload", identity, read)
    except DataError as error:
        _refuse(error)
        return None, list(error.problems)
    return upload, upload.all_notes


def _refuse(error: DataError) -> None:
    if all(problem.asks for problem in error.problems):
        st.warning(_("Nothing was stored yet: Salar needs to know more."), icon=":material/help:")
    else:
        st.error(_("Nothing was stored. Correct these problems, then choose the file again."))
    show_problems(error.problems)


def _preview(
    name: str | None, upload: Upload, say: Callable[[str], None] = text.answer, leads_to: str = ""
) -> None:
    if not name and not upload.rivers:
        st.info(_("The file can be read. Now choose its river."))
        return
    replace = st.checkbox(_("Replace these tables, instead of adding to them"))
    ask = partial(import_answer, upload, name, lost_analyses, replace=replace)
    read, versions = st.session_state["remembered_upload"][0], [*histories().values()]
    try:
        answer = remembered("answer", (read, name, replace, versions), ask)
    except DataError as error:
        _refuse(error)
        return
    show_preview(answer, say)
    if access.editor_button(
        _("Store"), type="primary", disabled=not answer.changes_anything, key="store"
    ):
        stored = ask(store=True)
        links.remember("river", stored.rivers[0].river.name)
        start_first_fits(*(merged.river.name for merged in stored.rivers))
        st.session_state["imports"] = st.session_state.get("imports", 0) + 1  # empties the uploader
        for what in ("upload", "answer"):
            st.session_state.pop(f"remembered_{what}")
        if leads_to:
            st.switch_page(page(leads_to))
        st.session_state["done"] = words.change_sentence(stored)
        st.rerun()


def remembered(what: str, identity: object, compute: Callable[[], Any]) -> Any:
    """Read a file once, not at every click. Errors are remembered too."""
    key, identity = f"remembered_{what}", (identity, language())
    if st.session_state.get(key, (None, None))[0] != identity:
        try:
            st.session_state[key] = identity, compute()
        except InputError as error:
            st.session_state[key] = identity, error
    found = st.session_state[key][1]
    if isinstance(found, InputError):
        raise found
    return found
