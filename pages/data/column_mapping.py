"""The plan of a file, as its manager can edit it: a menu of roles above each column.

The choices are read before their controls are drawn, so that the file's problems can open them.
"""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import streamlit as st

from pages.widgets import text
from salmon_core.language import N_, _, labels
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import Outline, Problem, ReadOptions, Upload
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.spec import local_name

_BY_ROLE = N_("Choose its role, in the menu above that column.")
# The control that answers each of the reader's questions.
REMEDIES = {
    "stage": N_("Choose under “The numbers are”."),
    "table": N_("Choose one under “Table”."),
    "columns": N_("Say what each column is, in the menu above it."),
    "decimal": N_("Choose the “Decimal mark”."),
    "where": N_("Choose the rows to keep, under “How to read the file”."),
    "year_of": N_("Choose under “Adults are listed by”."),
    "river": N_("Choose it under “Add it to the river”."),
    "rivers": N_("Empty “Add it to the river” to import each of them, or choose the rows to keep."),
    "backup": N_("Restore it under “Backup”."),
    "dates": _BY_ROLE,
    "sum": _BY_ROLE,
    "site": _BY_ROLE,
    "net": N_("Choose under “Fish going down”."),
    "sheet": N_("Choose under “Sheets to read”."),
    "sheets": N_("Tick “Add the sheets up”, or choose under “Sheets to read”."),
}
_SUBJECTS = {
    **labels.STAGES,
    "rod_catch": N_("A rod catch"),
    "trap_catch": N_("A trap's catch"),
    "counter": N_("A counter's count"),
    "spawners_seen": N_("Spawners seen, by diving or from the bank"),
    "redds": N_("Redds"),
}
_YEARS = {"return": N_("The year of their return"), "smolts": N_("The year they left as smolts")}
_MARKS = {".": N_("Point (1.5)"), ",": N_("Comma (1,5)")}
_DOWN = {"net": N_("Subtract them"), "gross": N_("Count only the fish going up")}
_ROLES = {
    "ignore": N_("Leave it out"),
    "filter": N_("Keep only some of its rows"),
    "sum": N_("Parts to add up"),
    "site": N_("Separate stations"),
    "river": N_("River"),
    "year": N_("Year"),
    "date": N_("Date"),
    "day_first": N_("Date, with the day first"),
    "month_first": N_("Date, with the month first"),
    "month": N_("Month"),
    "week": N_("Week"),
    "species": N_("Species"),
    "group": N_("Sea age"),
    "direction": N_("Direction"),
    "pass": N_("Number of the pass"),
    "value": N_("A number of fish"),
}
_BY_SEA_AGE = {
    "rod_catch": N_("Rod catch"),
    "kept": N_("Caught and kept"),
    "released": N_("Caught and released"),
    "counter": N_("Counted"),
    "net_catch": N_("Taken by nets"),
    "adults": N_("Whole run"),
    "spawners": labels.STAGES["spawners"],
}
_OTHER_SERIES = {
    "broodstock": N_("Broodstock"),
    "rod_days": N_("Days fished"),
    "redds": N_("Redds"),
    "parr": labels.STAGES["parr"],
    "smolts": labels.STAGES["smolts"],
    "fry_stocked": N_("Fry stocked"),
    "temperature": N_("Water temperature"),
    "flow": N_("Flow (m³/s)"),
}
_MOST_COLUMNS, _COLUMN_WIDTH = 60, 185


def chosen_options(outline: Outline, key: str) -> ReadOptions:
    def chosen(what: str) -> Any:
        return st.session_state.get(f"{what}_{key}")

    columns: dict[str, list[str]] = {"sum": ["sheet"]} if chosen("add_sheets") else {}
    for header in (header for header in outline.first_rows if chosen(f"role_{header}")):
        columns.setdefault(chosen(f"role_{header}"), []).append(header)
    ignored = columns.pop("ignore", [])
    columns.pop("filter", None)
    where = {
        header: values
        for header in outline.values
        if (values := chosen(f"where_{header}")) and values != outline.proposed.get(header)
    }
    net = None if chosen("net") is None else chosen("net") == "net"
    return ReadOptions(
        columns, chosen("decimal"), chosen("table"), chosen("stage"), where, chosen("year_of"),
        ignored, chosen("sheets") or (), net,
    )  # fmt: skip


def show_controls(
    outline: Outline,
    key: str,
    options: ReadOptions,
    problems: Sequence[Problem],
    upload: Upload | None,
) -> None:
    asked = [problem for problem in problems if problem.asks not in ("", "river", "backup")]
    kinds = {problem.asks for problem in asked}
    with st.expander(_("How to read the file"), expanded=bool(asked or options or not upload)):
        _role_menus(outline, key, options, asked, upload)
        needed = {
            *outline.proposed,
            *options.where,
            *(x.column for x in asked if x.asks in ("where", "rivers")),
        }
        for header, values in outline.values.items():
            if header in needed or st.session_state.get(f"role_{header}_{key}") == "filter":
                st.multiselect(
                    text.plain(_("Keep the rows where “{header}” is", header=header)),
                    values,
                    outline.proposed.get(header),
                    key=f"where_{header}_{key}",
                    placeholder=_("Automatic"),
                )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            _menu(_("The numbers are"), labels.translated(_SUBJECTS), f"stage_{key}")
            if "net" in kinds or options.net is not None:
                _menu(_("Fish going down"), labels.translated(_DOWN), f"net_{key}")
            if "year_of" in kinds or options.year_of:
                _menu(_("Adults are listed by"), labels.translated(_YEARS), f"year_of_{key}")
            _menu(_("Table"), {x.name: local_name(x) for x in LAYOUTS.values()}, f"table_{key}")
            _menu(_("Decimal mark"), labels.translated(_MARKS), f"decimal_{key}")
            if len(outline.sheets) > 1:
                st.multiselect(
                    _("Sheets to read"),
                    outline.sheets,
                    key=f"sheets_{key}",
                    placeholder=_("Automatic"),
                    width=300,
                )
                st.checkbox(_("Add the sheets up"), key=f"add_sheets_{key}")


def _role_menus(
    outline: Outline,
    key: str,
    options: ReadOptions,
    asked: Sequence[Problem],
    upload: Upload | None,
) -> None:
    ages = {"": "", "_1SW": f", {_('1SW')}", "_MSW": f", {_('MSW')}"}
    roles = labels.translated(_ROLES)
    roles |= {
        name + age: _(x) + said for name, x in _BY_SEA_AGE.items() for age, said in ages.items()
    }
    roles |= labels.translated(_OTHER_SERIES)
    if options.table:
        roles = {x.name: local_name(x) for x in LAYOUTS[options.table].columns} | roles
    read_as = {
        use.header: words.use_meaning(use) for use in reversed(upload.uses if upload else ())
    }
    likely = {x.column: x.asks for x in asked if x.asks in roles}
    with st.container(horizontal=True, wrap=False):
        for header, cells in islice(outline.first_rows.items(), _MOST_COLUMNS):
            with st.container(width=_COLUMN_WIDTH, gap="xxsmall"):
                automatic = read_as.get(header) or (_("Not used") if upload else _("Automatic"))
                st.selectbox(
                    text.plain(header), sorted(roles, key=lambda x: x != likely.get(header)), None,
                    roles.__getitem__, f"role_{header}_{key}",
                    placeholder=_("Choose one") if header in likely else automatic,
                )  # fmt: skip
                text.caption("\n".join(cell or "∅" for cell in cells))


def _menu(title: str, options: Mapping[str, str], key: str) -> None:
    st.selectbox(
        title, list(options), None, options.__getitem__, key, placeholder=_("Automatic"), width=230
    )
