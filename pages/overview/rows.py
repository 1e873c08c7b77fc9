"""The list of rivers: a link, then figures that line up from row to row."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape

import streamlit as st

from pages.shell.navigation import page
from pages.widgets import text
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.status.overview import wording as words
from salmon_core.status.overview.answer import Row, next_season
from salmon_core.status.overview.figures import MARKS, sparkline

_NAME_WIDTH = 165
_STYLE = """<style>
[class*=st-key-row_] {border-bottom: 1px solid rgba(128,128,128,.25); padding: .3rem 0}
[class*=st-key-row_] a, [class*=st-key-row_] a * {white-space: normal; line-height: 1.25}
[class*=st-key-row_] a p {font-weight: 600; text-decoration: underline}
.river-row {display: grid; grid-template-columns: 1.5fr 1.1fr 115px 1.15fr .9fr 1.4fr;
  gap: .2rem .7rem; align-items: center; font-size: .92rem; line-height: 1.25}
.river-row small {display: block; opacity: .8}
.river-row > :first-child {padding-left: .5rem; border-left: 5px solid var(--mark, transparent)}
@media (max-width: 1100px) {.river-row {grid-template-columns: 1fr 1fr 1fr}}
@media (max-width: 640px) {
  [class*=st-key-row_] {flex-direction: column; align-items: stretch; gap: .2rem}
  [class*=st-key-row_] > * {flex: none}
}
</style>"""


def show_rows(rows: Sequence[Row], rivers: Mapping[str, River]) -> None:
    st.html(_STYLE)
    with st.container(horizontal=True, key="row_header", wrap=False):
        st.html(f'<div class="river-row">{_cell(("", _("River")))}</div>', width=_NAME_WIDTH)
        cells = "".join(_cell(("", header)) for header in words.headers())
        st.html(f'<div class="river-row">{cells}</div>')
    for number, row in enumerate(rows):
        with st.container(
            horizontal=True, vertical_alignment="center", key=f"row_{number}", wrap=False
        ):
            st.page_link(
                page("river"),
                label=text.plain(row.name),
                icon="",
                query_params={"river": row.name},
                width=_NAME_WIDTH,
            )
            st.html(_figures(row, rivers[row.name]))


def _figures(row: Row, river: River) -> str:
    picture = ""
    if row.year:
        about = _("Share of the limit, {first} to {last}", first=row.years[0], last=row.year)
        source = b64encode(sparkline(row).encode()).decode()
        picture = f'<img alt="{escape(about)}" src="data:image/svg+xml;base64,{source}">'
    cells = [
        _cell(words.status_cell(row)),
        _cell(words.attainment_cell(row)),
        f"<div>{picture}</div>",
        _cell(words.trend_cell(row.trend)),
        _cell(words.limit_cell(row)),
        _cell(words.forecast_cell(next_season(river))),
    ]
    return f'<div class="river-row" style="--mark: {MARKS[row.verdict][0]}">{"".join(cells)}</div>'


def _cell(cell: words.Cell) -> str:
    return f"<div>{escape(cell[0])}<small>{escape(cell[1])}</small></div>"
