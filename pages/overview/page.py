"""Which river needs me first, and what is its rule?"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from pages.overview.closing import round_buttons, show_state
from pages.overview.observatory import observatory_button, show_updates
from pages.overview.review import open_review
from pages.overview.schemes import scheme_editor
from pages.overview.table import show_table
from pages.overview.welcome import welcome
from pages.shell import links
from pages.shell.navigation import page
from pages.widgets import downloads, live, results, sections, text
from pages.widgets.waiting import answered
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.theme import stamped
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.language import _
from salmon_core.rivers.answer import to_csv
from salmon_core.rivers.store.rivers import all_rivers, example_rivers
from salmon_core.status.rounds import answer
from salmon_core.status.rounds.answer import Entry, Round
from salmon_core.status.rounds.figures import grid_figure, map_figure, placed
from salmon_core.status.rounds.section import full_table, round_section, years_table
from salmon_core.status.rounds.wording import season_line
from salmon_core.status.schemes.answer import all_schemes, installed_scheme
from salmon_core.status.wording import grade_name, scheme_label, scheme_title

_LIST_PARAMETERS = {"view", "search", "region", "scheme", "own", "show", "round"}
_EARLIER_YEARS = 5
_HIDDEN: dict[str, Any] = {"label_visibility": "collapsed"}


def overview() -> None:
    rivers, examples = all_rivers(), example_rivers()
    asks_for_the_list = _LIST_PARAMETERS & set(st.query_params)
    st.session_state["has_listed"] = st.session_state.get("has_listed") or bool(asks_for_the_list)
    if not (len(rivers) > len(examples) or st.session_state["has_listed"]):
        welcome([*map(with_surveys, rivers)])
        return
    top = st.container(horizontal=True, vertical_alignment="center")
    with top:
        text.heading(_("Rivers"))
        year, edition = _chosen_round(len(rivers) > len(examples))
        scheme = "" if edition else _chosen_scheme()
    show_updates()
    if not (found := _round(year, edition, scheme)):
        return
    is_tried = found.scheme != installed_scheme() and not edition
    section = round_section(found)
    text.answer(section.answer)
    with st.container(horizontal=True, vertical_alignment="center"):
        live.large_figures(section.figures)
        round_buttons(found, is_tried)
    show_state(found, is_tried)
    with st.container(horizontal=True, vertical_alignment="center"):
        view = links.view({"list": _("List"), "years": _("Year by year"), "map": _("Map")})
        entries = _selection(found)
    if not entries:
        text.paragraph(_("No river matches."))
    elif view == "list":
        seasons = {} if found.edition else answer.open_seasons()
        lines = {name: season_line(outlook) for name, outlook in seasons.items()}
        if reviewed := show_table(found, entries, lines):
            open_review(reviewed, bool(found.edition) or is_tried)
    else:
        (_grid if view == "years" else partial(_map, found=found))(entries)
    _more_buttons(entries, section.stamp)
    sections.rests_on(section)
    with (folded := results.fold(_("Adjust the scheme"), "scheme")):
        if folded.open:
            scheme_editor(found.scheme)


def _chosen_round(has_own_rivers: bool) -> tuple[int, int | None]:
    """A year, and an edition if a closed one is asked for."""
    latest = answer.latest_year()
    if not has_own_rivers:
        return latest, None
    rounds = {
        (year, 0): _("{year}, latest data", year=year)
        for year in range(latest - _EARLIER_YEARS, latest + 1)
    }
    for x in answer.editions():
        rounds[x.year, x.number] = _("{year}, edition {number}", year=x.year, number=x.number)
    order = sorted(rounds, key=lambda x: (-x[0], x[1] > 0, -x[1]))
    options = {f"{year}-{number}": rounds[year, number] for year, number in order}
    chosen = links.choice("round", _("Round"), options, f"{latest}-0", width=200, **_HIDDEN)
    year, number = map(int, chosen.split("-"))
    return year, number or None


def _chosen_scheme() -> str:
    """Empty for the schemes in force."""
    schemes = {name: scheme_title(scheme) for name, scheme in all_schemes().items()}
    options = {"": _("In force: {scheme}", scheme=scheme_title(installed_scheme()))} | schemes
    chosen = links.choice("scheme", _("Compliance scheme"), options, "", width=330, **_HIDDEN)
    return "" if chosen == installed_scheme().name else chosen


def _round(year: int, edition: int | None, scheme: str) -> Round | None:
    if edition:
        return answer.closed_round(year, edition)
    place = st.empty()

    def report(stage: Stage, detail: str = "") -> None:
        if stage is Stage.GRADING:
            done, total = map(int, detail.split("/"))
            place.progress(done / total, f"{stage.label}… {detail}")

    with reporting_to(report):
        found = answered(partial(answer.draft_round, scheme=scheme, year=year))
    place.empty()
    return found


def _selection(found: Round) -> list[Entry]:
    search = links.linked(
        st.text_input, "search", "", str, label=_("Search"), placeholder=_("Search"),
        icon=":material/search:", width=150, **_HIDDEN,
    )  # fmt: skip
    region = ""
    if regions := sorted({x.grading.region for x in found.listed} - {""}):
        options = {"": _("All regions")} | {name: name for name in regions}
        region = links.choice(
            "region", _("Region"), options, "", scope="overview", width=160, **_HIDDEN
        )
    kinds = {"moved": _("Moved"), "flagged": _("Flagged"), "unchecked": _("Not checked")}
    kinds |= {f"grade:{x}" if x else "none": grade_name(x) for x in found.counts}
    show = links.choice("show", _("Show"), {"": _("All grades")} | kinds, "", width=160, **_HIDDEN)
    has_both = len(found.entries) < len(found.listed)
    listed = (
        found.entries if has_both and links.switch("own", _("Hide the examples")) else found.listed
    )
    return answer.matching(listed, search, region, show)


def _map(entries: Sequence[Entry], found: Round) -> None:
    if on_map := placed(entries):
        figure = stamped(map_figure(on_map), scheme_label(found.scheme))
        results.chart(figure, "map", _("Each river's grade, at its mouth."), False)
        text.caption(_("Coastline: GSHHG (Wessel and Smith)."))
    else:
        text.paragraph(_("Give a river its latitude and longitude to see it here."))


def _grid(entries: Sequence[Entry]) -> None:
    if not (counted := [x.grading for x in entries if x.grading.years]):
        return
    figure = stamped(grid_figure(counted), _("Each year on its own"))
    with st.container(height=520 if len(counted) > 16 else "content", border=False):
        results.chart(figure, "years", _("Each river's status in each surveyed year."), False)


def _more_buttons(entries: Sequence[Entry], stamp: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.page_link(page("data"), label=_("Add a river"), query_params={"view": "add"})
        for label, name, build in (
            (
                _("Export the list"),
                "rivers",
                lambda: full_table(entries).numbers.assign(**{_("Round"): stamp}),
            ),
            (_("Export every year"), "years", lambda: years_table(entries).numbers),
        ):
            content = partial(lambda table: to_csv(table(), digits=7), build)
            downloads.lazy_button(label, content, f"salar-{name}.csv", name, type="tertiary")
        observatory_button()
