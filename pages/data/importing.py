"""Choosing a file, previewing what it would change, and storing it."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from pages.data.column_mapping import choose_options
from pages.shell import access, links
from pages.widgets import downloads, results, text
from salmon_core.abundance.estimates import STAGES, stage_table
from salmon_core.abundance.figures import abundance_figure
from salmon_core.common.errors import InputError
from salmon_core.language import _, labels, language, whole
from salmon_core.language.tables import written
from salmon_core.rivers import wording as words
from salmon_core.rivers.archives.download import archive_path, archive_url, download_archive
from salmon_core.rivers.archives.observatory import CREDIT
from salmon_core.rivers.figures import table_figure
from salmon_core.rivers.reading.limits import MEGABYTE
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.reader import ReadOptions
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.sources import archive_rivers, read_content, read_path
from salmon_core.rivers.store.changes import checked_name, preview, store_upload
from salmon_core.rivers.store.merge import Merged
from salmon_core.rivers.store.rivers import all_rivers
from salmon_core.rivers.writing.export import example_workbook
from salmon_core.workflow.readiness import readiness

_SHOWN_ROWS = 200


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
        _from_file()
    else:
        _from_observatory()


def show_readiness(river: River, stored: bool = True) -> None:
    for found in readiness(river, stored):
        icon = ":material/check_circle:" if found.available else ":material/lock:"
        st.markdown(f"{icon} **{text.plain(found.analysis)}** · {text.plain(found.state)}")


def show_problems(problems: Sequence[Problem]) -> None:
    rows = [(p.sheet, str(p.row or ""), p.column, p.text) for p in problems]
    headers = [_("Sheet"), _("Row"), _("Column"), _("Problem")]
    if len(rows) <= 8:
        st.markdown("\n".join(f"- {text.plain(str(problem))}" for problem in problems))
    else:
        st.dataframe(pd.DataFrame(rows, columns=headers), hide_index=True)


def _from_file() -> None:
    file = st.file_uploader(
        _("A CSV, a workbook, a zip, or LOGRAMI's .R or .odc file"),
        key=f"upload_{st.session_state.get('imports', 0)}",
    )
    if file is None:
        return
    content = file.getvalue()
    rivers = _remembered("rivers", file.file_id, partial(archive_rivers, file.name, content))
    folder = (
        st.selectbox(_("River in the archive"), rivers)
        if len(rivers) > 1
        else next(iter(rivers), "")
    )
    name = _choose_name(folder)
    options = ReadOptions() if rivers else choose_options(file.name, content, file.file_id)
    read = partial(read_content, file.name, content, folder, options)
    _preview(name, (file.file_id, folder, repr(options)), read)


def _from_observatory() -> None:
    text.caption(
        _("Source: {source}.", source=CREDIT), _("Downloaded from {url}", url=archive_url())
    )
    path = archive_path()
    if access.editor_button(_("Download the latest archive"), icon=":material/cloud_download:"):
        bar = st.progress(0.0)

        def progress(done: int, total: int | None) -> None:
            message = _("{size} MB downloaded…", size=whole(done / MEGABYTE))
            bar.progress(min(done / total, 1.0) if total else 0.0, message)

        download_archive(path, progress)
        bar.empty()
    if path.exists():
        edition = path.stat().st_mtime_ns
        rivers = _remembered("rivers", edition, partial(archive_rivers, path.name, path))
        folder = st.selectbox(_("River in the archive"), rivers) or ""
        _preview(
            _choose_name(folder), (edition, folder), partial(read_path, path, folder, ReadOptions())
        )


def _choose_name(suggested: str) -> str | None:
    names = list(dict.fromkeys(filter(None, [suggested, *(river.name for river in all_rivers())])))
    return st.selectbox(
        _("Add it to the river"),
        names,
        index=0 if suggested else None,
        accept_new_options=True,
        placeholder=_("Choose a river, or type a new name"),
    )


def _preview(name: str | None, identity: Hashable, read: Callable[[], Upload]) -> None:
    try:
        with st.spinner(_("Reading…")):
            upload = _remembered("upload", identity, read)
        if not name:
            st.info(_("The file can be read. Now choose its river."))
            return
        replace = st.checkbox(_("Replace these tables, instead of adding to them"))
        merged = preview(checked_name(name), upload, replace)
    except DataError as error:
        st.error(_("Nothing was stored. Correct these problems, then choose the file again."))
        show_problems(error.problems)
        return
    text.subheading(_("Preview"))
    text.answer(words.change_sentence(merged, stored=False))
    st.dataframe(written(words.change_table(upload, merged)), hide_index=True)
    if merged.notes:
        st.warning(_("Worth a look before you store:"), icon=":material/warning:")
        show_problems(merged.notes)
    _chart(upload, merged.river)
    _details(upload, merged)
    if access.editor_button(_("Store"), type="primary", disabled=not merged.changes, key="store"):
        stored = store_upload(name, upload, replace)
        links.remember("river", stored.river.name)
        st.session_state["imports"] = st.session_state.get("imports", 0) + 1  # empties the uploader
        st.session_state.pop("remembered_upload")
        st.session_state["done"] = words.change_sentence(stored, stored=True)
        st.rerun()


def _chart(upload: Upload, river: River) -> None:
    given = {
        s
        for sheet in upload.sheets
        if sheet.table.name == "estimates"
        for s in sheet.frame["stage"]
    }
    stage = next((s for s in STAGES if s in given and len(stage_table(river, s))), None)
    if stage:
        figure = abundance_figure(stage_table(river, stage), stage)
        results.chart(figure, "preview", labels.label(labels.STAGE_AXES, stage))
    elif figure := next(
        filter(None, (table_figure(s.table, s.frame) for s in upload.sheets)), None
    ):
        results.chart(figure, "preview", _("Preview"))


def _details(upload: Upload, merged: Merged) -> None:
    with st.expander(_("What was recognised")):
        for sheet in upload.sheets:
            pairs = (a if a == b else f"{a} → {b}" for b, a in sheet.headers.items())
            text.paragraph(f"{sheet.label} → {sheet.table.name}: {', '.join(pairs)}")
        for line in words.skipped_lines(upload.skipped):
            text.caption(line)
    with st.expander(_("The rows that change")):
        for name, change in merged.changes.items():
            for title, rows in (
                (_("Added"), change.added),
                (_("Before"), change.before),
                (_("After"), change.after),
                (_("Removed"), change.removed),
            ):
                if len(rows):
                    text.caption(f"{name} · {title} ({whole(len(rows))})")
                    results.raw_table(rows.head(_SHOWN_ROWS))
    with st.expander(_("What the river's data will allow")):
        show_readiness(merged.river, stored=False)


def _remembered(what: str, identity: Hashable, compute: Callable[[], Any]) -> Any:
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
