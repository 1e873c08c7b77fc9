"""Adjusting a compliance scheme, and saving it under a name."""

import pandas as pd
import streamlit as st

from pages.shell import access, links
from pages.widgets import numbers, text
from pages.widgets.editing import as_last_seen
from salmon_core.language import _
from salmon_core.rivers.schema.spec import Kind
from salmon_core.status.schemes.answer import delete_scheme, save_scheme
from salmon_core.status.settings import MOST_YEARS, RULES, SCHEMES, STATISTICS, Grade, Scheme
from salmon_core.status.wording import grade_name

_CUT_OFFS = {"chance": Kind.AMOUNT, "share": Kind.AMOUNT}  # typed in per cent


def scheme_editor(scheme: Scheme) -> None:
    seen, is_own = as_last_seen(scheme, f"scheme_{scheme.name}"), scheme.name not in SCHEMES
    rules = {_(title): name for name, title in RULES.items()}
    titles = {"chance": _("Least chance (%)"), "share": _("Least share of the limit (%)")}
    rows = pd.DataFrame(
        {
            "name": grade_name(x.name),
            "chance": round(100 * x.chance, 4) or None,
            "share": round(100 * x.share, 4) or None,
            "rule": _(RULES[x.rule]),
        }
        for x in scheme.grades
    ).astype(dict.fromkeys(_CUT_OFFS, float))
    with st.form(f"scheme_form_{scheme.name}", border=False):
        with st.container(horizontal=True):
            name = st.text_input(_("Name"), scheme.name * is_own, width=200).strip()
            at = [*STATISTICS].index(scheme.statistic)
            statistic = st.selectbox(_("Statistic"), [*STATISTICS], at, lambda x: _(STATISTICS[x]))
            years = st.selectbox(_("Years"), range(1, MOST_YEARS + 1), scheme.years - 1, width=100)
        text.caption(_("A river has the first grade whose cut-offs it meets. The last has none."))
        edited = st.data_editor(
            numbers.as_text(rows, [*_CUT_OFFS]),
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config={
                "name": st.column_config.TextColumn(_("Grade")),
                **{key: numbers.number_column(title) for key, title in titles.items()},
                "rule": st.column_config.SelectboxColumn(_("Rule"), options=[*rules]),
            },
        )
        with st.container(horizontal=True):
            saving = access.editor_button(_("Save the scheme"), st.form_submit_button)
            deleting = is_own and access.editor_button(_("Delete"), st.form_submit_button)
    with text.refusals():
        if saving:
            grades = _grades(
                numbers.as_numbers(edited, _CUT_OFFS, titles.__getitem__), scheme, rules
            )
            save_scheme(Scheme(name, years, statistic, grades), seen)
        elif deleting:
            delete_scheme(scheme.name)
        if saving or deleting:
            links.remember("scheme", name * saving)
            st.rerun()


def _grades(edited: pd.DataFrame, scheme: Scheme, rules: dict[str, str]) -> tuple[Grade, ...]:
    """A name left as it was shown keeps its translations."""
    names = {grade_name(x.name): x.name for x in scheme.grades}
    rows = edited.fillna({"name": "", "rule": "", "chance": 0, "share": 0}).to_dict("records")
    return tuple(
        Grade(
            names.get(x["name"], x["name"].strip()),
            rules.get(x["rule"], ""),
            x["chance"] / 100,
            x["share"] / 100,
        )
        for x in rows
        if any(x.values())
    )
