"""Showing how a file was read, and what it would change."""

from collections.abc import Callable, Sequence
from itertools import islice

import pandas as pd
import streamlit as st

from pages.data.column_mapping import REMEDIES
from pages.widgets import results, text
from salmon_core.language import _, whole
from salmon_core.language.tables import written
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import ImportAnswer, Problem, by_kind
from salmon_core.rivers.figures import series_figures
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import local_name
from salmon_core.rivers.schema.words import local_rows
from salmon_core.workflow.readiness import readiness

_SHOWN_ROWS = 200
_SHOWN_CHARTS = 18
_SHORT_LIST = 15


def show_preview(answer: ImportAnswer, say: Callable[[str], None] = text.answer) -> None:
    text.subheading(_("Preview"))
    say(words.change_sentence(answer))
    show_doubts(answer)
    if replaced := words.replaced_lines(answer):
        text.paragraph("\n".join([_("These stored figures would be replaced:"), *replaced]))
    names, at = answer.upload.rivers, 0
    if len(names) > 1:
        at = names.index(st.selectbox(_("River to look at"), names))
    show_charts(answer, names[at] if names else "")
    _table(words.account_table(answer.upload))
    with st.expander(_("Which column became what")):
        _table(words.reading_table(answer.upload))
    _details(answer, min(at, len(answer.rivers) - 1))


def show_doubts(answer: ImportAnswer) -> None:
    if doubts := [*map(Problem, words.season_warnings(answer)), *answer.warnings]:
        st.warning(_("Worth a look before you store:"), icon=":material/warning:")
        show_problems(doubts)


def _table(table: pd.DataFrame) -> None:
    if len(table) > _SHORT_LIST:
        st.dataframe(table, hide_index=True)
    elif len(table):
        text.table(table)


def show_readiness(river: River, stored: bool = True) -> None:
    for found in readiness(river, stored):
        icon = ":material/check_circle:" if found.available else ":material/lock:"
        st.markdown(f"{icon} **{text.plain(found.analysis)}** · {text.plain(found.state)}")


def show_problems(problems: Sequence[Problem]) -> None:
    if len(problems := by_kind(problems)) <= 8:
        st.markdown("\n".join(f"- {text.plain(p.sentence(REMEDIES))}" for p in problems))
    else:
        rows = [(p.sheet, str(p.row or ""), p.column, p.advice(REMEDIES)) for p in problems]
        headers = [_("Sheet"), _("Row"), _("Column"), _("Problem")]
        st.dataframe(pd.DataFrame(rows, columns=headers), hide_index=True)


def show_charts(answer: ImportAnswer, river: str) -> None:
    merged = next((x for x in answer.rivers if fold(x.river.name) == fold(river)), answer.rivers[0])
    figures = list(islice(series_figures(answer.upload, river, merged.river), _SHOWN_CHARTS))
    for number, (title, figure) in enumerate(figures):
        if number % 3 == 0:
            places = st.columns(3)
        with places[number % 3]:
            text.caption(title)
            results.chart(figure, f"preview_{number}", title, with_data=False)


def _details(answer: ImportAnswer, at: int) -> None:
    merged = answer.rivers[at]
    st.dataframe(written(words.named_tables(answer.changes)), hide_index=True)
    for line in words.skipped_lines(answer.upload.skipped):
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
                    text.caption(f"{local_name(TABLES[name])} · {title} ({whole(len(rows))})")
                    results.raw_table(local_rows(TABLES[name], rows.head(_SHOWN_ROWS)))
    with st.expander(_("What the river's data will allow")):
        show_readiness(merged.river, stored=False)
