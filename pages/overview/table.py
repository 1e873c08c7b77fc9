"""The table of all rivers. Streamlit's own can neither wrap a reason nor link within a visit."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path
from urllib.parse import urlencode

import streamlit as st

from pages.shell.navigation import page
from salmon_core.abundance.wording import amount
from salmon_core.language import _, language, percent, probability, whole
from salmon_core.rivers.schema.names import fold
from salmon_core.status.rounds import wording as words
from salmon_core.status.rounds.answer import Entry, Round
from salmon_core.status.rounds.figures import mark_of, sparkline
from salmon_core.status.settings import RULES
from salmon_core.status.wording import grade_name, scheme_title

_SCRIPT = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
_STYLE = """
.rivers {max-height: max(26rem, 100vh - 19rem); overflow: auto; font-size: .9rem; line-height: 1.25}
table {border-collapse: collapse; width: 100%; min-width: 54rem}
th, td {padding: .3rem .5rem 0 0; text-align: left; vertical-align: top}
thead, tbody {border-bottom: 1px solid #8884}
th {position: sticky; background: var(--st-background-color)}
thead th {top: 0; z-index: 2; white-space: nowrap}
tbody th {left: 0; max-width: 9rem; overflow-wrap: break-word}
td:is(:nth-child(4), :nth-child(5)) {white-space: nowrap}
td:nth-child(2) {min-width: 7.5rem}
td[colspan] {padding: 0 0 .3rem; font-style: italic}
small {display: block; font-weight: 400; opacity: .8}
.share {display: flex; align-items: center; justify-content: space-between; gap: .3rem}
a, button {color: inherit; font: inherit; text-align: left}
button {background: none; border: 0; padding: .2rem 0; cursor: pointer}
td button {padding: 0; text-decoration: underline; white-space: nowrap}
th.up button::after {content: " ↑"}
th.down button::after {content: " ↓"}
@media (max-width: 640px) {
  .rivers {max-height: none}
  table, thead, tbody {display: block; min-width: 0}
  tr {display: flex; flex-wrap: wrap; gap: 0 .6rem}
  th, tbody th {position: static; max-width: none}
  tbody th {flex: 100%}
  td {flex: 1 1 40%}
  td:empty {display: none}
  td:nth-child(3n)::before {content: attr(title); display: block; font-size: .8em}
}
"""
_MOST_DRAWN = 400  # sparklines; a longer table goes without


def show_table(found: Round, entries: Sequence[Entry], seasons: Mapping[str, str]) -> Entry | None:
    """`seasons` has the line of each river whose season is under way. Returns one to review."""
    titles = [
        _("River"), _("Grade"), _("Last round"), _("Share of the limit"), _("Spawners"),
        _("To spare"), _("Rule"), _("Review"),
    ]  # fmt: skip
    head = "".join(f'<th scope="col"><button>{escape(x)}</button></th>' for x in titles)
    is_drawn = len(entries) <= _MOST_DRAWN
    rows = "".join(_row(x, found, titles, seasons.get(x.name, ""), is_drawn) for x in entries)
    box = '<div class="rivers" tabindex="0"></div>'
    asked = st.components.v2.component("rivers", html=box, css=_STYLE, js=_SCRIPT)(
        data=f"<table><thead><tr>{head}</tr></thead>{rows}</table>",
        key="river_table",
        on_open_change=lambda: None,
        on_review_change=lambda: None,
    )
    if asked.get("open"):
        st.switch_page(page("river"), query_params={"river": asked["open"]})
    return next((x for x in entries if x.name == asked.get("review")), None)


def _row(entry: Entry, found: Round, titles: list[str], season: str, is_drawn: bool) -> str:
    own, mark = entry.grading, mark_of(entry)
    address = escape(f"river?{urlencode({'river': own.name, 'lang': language()})}")
    about = [_("Example")] * entry.is_example + words.river_labels(own)
    about += [scheme_title(own.scheme)] * (own.scheme != found.scheme)
    link = f'<a href="{address}" data-action="open">{escape(own.name)}</a>{_small(*about)}'
    grade = f'<span style="color: {mark.colour}">{mark.sign}</span>&nbsp;{escape(mark.name)}'
    chance = "" if own.chance is None else _("chance: {chance}", chance=probability(own.chance))
    before = own.previous and own.previous.grade
    last = f"{('', '↑ ', '↓ ')[entry.moved]}{escape(grade_name(before))}" if before else ""
    needed = (
        _("of {count:# return|# returns} needed")
        if own.stage == "adults"
        else _("of {count} needed")
    )
    needed = needed.format(count=amount(own.needed)) if own.needed else ""
    spare = "" if own.spare_catch is None else whole(own.spare_catch)
    flags = [f"⚑ {_(words.FLAGS[x])}" for x in entry.flags]
    review = (
        _("✓ Checked")
        if entry.is_checked
        else _("Details")
        if found.edition or entry.is_example
        else _("Review")
    )
    cells = [
        (
            None if own.chance is None else own.chance - 10 * mark.order,
            grade + _small(chance, _("near a cut-off") * own.is_near_cut_off),
        ),
        (entry.moved if before else None, last),
        (own.years[-1].median if own.years else None, _share(entry, is_drawn)),
        (own.fish and own.fish["median"], escape(words.fish_text(own)) + _small(needed)),
        (own.spare_catch, escape(spare)),
        (
            entry.rule and [*RULES].index(entry.rule),
            escape(words.rule_text(entry)) + _small(_("set on review") * entry.is_overridden),
        ),
        (
            entry.is_checked - len(flags) / 10,
            f'<button data-action="review">{escape(review)}</button>{_small(*flags)}',
        ),
    ]
    body = "".join(
        f'<td data-sort="{"" if x is None else x}" title="{escape(title)}">{cell}</td>'
        for title, (x, cell) in zip(titles[1:], cells, strict=True)
    )
    name = f'<th scope="row" rowspan="2" data-sort="{escape(fold(own.name))}">{link}</th>'
    why = f'<td colspan="{len(cells)}">{_small(" ".join([words.reason_line(entry), season]))}</td>'
    return f'<tbody data-river="{escape(own.name)}"><tr>{name}{body}</tr><tr>{why}</tr></tbody>'


def _share(entry: Entry, is_drawn: bool) -> str:
    if not (years := entry.grading.years):
        return ""
    last, picture = years[-1], ""
    ends = _("{low} to {high}", low=percent(last.low), high=percent(last.high))
    share = _("{share} in {year}", share=percent(last.median), year=last.year)
    if is_drawn:
        about = _("Share of the limit, {first} to {last}", first=years[0].year, last=last.year)
        source = b64encode(sparkline(entry.grading).encode()).decode()
        picture = f'<img alt="{escape(about)}" src="data:image/svg+xml;base64,{source}">'
    figures = escape(share) + _small(ends if last.low < last.high else _("no interval"))
    return f'<div class="share"><div>{figures}</div>{picture}</div>'


def _small(*lines: str) -> str:
    return "".join(f"<small>{escape(line)}</small>" for line in lines if line)
