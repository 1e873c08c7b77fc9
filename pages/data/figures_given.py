"""A new river's yearly figures: uploaded, pasted or typed. All three are read as a file."""

from datetime import date

import pandas as pd
import streamlit as st

from pages.widgets.numbers import as_numbers, number_column
from salmon_core.language import N_, _, labels, using_language
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import write_typed

# What a manager has -> the columns offered for typing, as the reader knows them and as shown.
EVIDENCE = {
    "rod_catch": N_("A rod catch"),
    "counter": N_("A counter's count"),
    "spawners_seen": N_("Spawners seen, by diving or from the bank"),
    "redds": N_("Redds"),
    "adults": N_("Estimates of the whole run"),
    "spawners": N_("Estimates of all the spawners"),
}
_RODS = {"Kept": N_("Caught and kept"), "Released": N_("Caught and released")}
_COLUMNS = {
    "rod_catch": _RODS,
    "counter": {"Counter": N_("Counted"), **_RODS},
    "spawners_seen": {"Spawners seen": N_("Counted"), **_RODS},
    "redds": {"Redds": N_("Redds"), **_RODS},
    "adults": {"Adults": labels.STAGES["adults"], **_RODS},
    "spawners": {"Spawners": labels.STAGES["spawners"]},
}
_WAYS = {
    "upload": N_("Upload a file"),
    "paste": N_("Paste from a spreadsheet"),
    "type": N_("Type them"),
}
_ESTIMATED = ("Adults", "Spawners")  # the others are whole numbers
_YEARS_OFFERED = 10


def given_file(evidence: str) -> tuple[str, bytes] | None:
    ways = labels.translated(_WAYS)
    way = st.segmented_control(
        _("Its figures"),
        list(ways),
        default="upload",
        format_func=ways.__getitem__,
        required=True,
        label_visibility="collapsed",
    )
    if way == "upload":
        file = st.file_uploader(
            _("A CSV or a workbook, with a column of years. No template is needed.")
        )
        return (file.name, file.getvalue()) if file else None
    content = _pasted() if way == "paste" else _typed(evidence)
    return (_("your figures"), content.encode()) if content else None


def _pasted() -> str:
    pasted = st.text_area(
        _("Copy the cells, with their headers, and paste them here. Then click outside the box."),
        height=180,
    ).strip("\r\n ")
    first = pasted.partition("\n")[0].replace(";", " ").replace(",", " ").split()
    if len(first) == 2 and all(cell.isdigit() for cell in first):  # a year and a number
        mark = next((mark for mark in "\t;," if mark in pasted.partition("\n")[0]), " ")
        return f"Year{mark}Number\n{pasted}"
    return pasted


def _typed(evidence: str) -> str:
    columns, today = _COLUMNS[evidence], date.today().year
    years = [str(year) for year in range(today, today - _YEARS_OFFERED, -1)]
    blank = pd.DataFrame({"Year": years, **dict.fromkeys(columns, "")})
    titles = {"Year": _("Year"), **labels.translated(columns)}
    typed = st.data_editor(
        blank,
        key=f"typed_{evidence}",
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config={name: number_column(title) for name, title in titles.items()},
        width=560,
    )
    kinds = {name: Kind.AMOUNT if name in _ESTIMATED else Kind.COUNT for name in titles}
    typed = as_numbers(typed, kinds, titles.__getitem__)
    typed = typed.dropna(subset=list(columns), how="all").dropna(axis=1, how="all")
    return typed.to_csv(index=False, float_format=_with_a_point) if len(typed) else ""


def _with_a_point(value: float) -> str:
    with using_language("en"):
        return write_typed(value)
