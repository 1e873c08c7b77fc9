"""One river of a round: why it has its grade, and what an editor makes of that."""

import streamlit as st

from pages.shell import access
from pages.shell.navigation import guarded
from pages.widgets import text
from salmon_core.language import _
from salmon_core.rivers.schema.spec import Kind
from salmon_core.rivers.schema.typed_numbers import read_typed
from salmon_core.rivers.store.changes import LONGEST_NOTE
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.rounds import wording as words
from salmon_core.status.rounds.answer import Entry, Review, review_river
from salmon_core.status.schemes.answer import all_schemes, give_scheme
from salmon_core.status.settings import RULES
from salmon_core.status.wording import grade_name, scheme_title


def open_review(entry: Entry, is_closed: bool) -> None:
    """The dialog keeps `entry` as it was opened, which is how a colleague's change is noticed."""
    st.dialog(text.plain(entry.name), width="medium")(guarded(_review))(entry, is_closed)


def _review(entry: Entry, is_closed: bool) -> None:
    own = entry.grading
    text.subheading(
        " · ".join(filter(None, [grade_name(entry.grade_name), words.rule_text(entry)]))
    )
    text.warning(" ".join(words.flag_sentences(entry)))
    text.paragraph(
        words.fish_sentence(own), *words.grade_sentences(own), words.forecast_sentence(entry)
    )
    if last := words.last_round_sentence(own):
        text.paragraph(last, words.reason_line(entry), words.parts_sentence(own))
    text.caption(words.override_sentence(entry))
    if is_closed or entry.is_example or not access.may_edit():
        return
    _form(entry)
    _own_scheme(entry)


def _form(entry: Entry) -> None:
    seen, own = entry.review, entry.grading
    grades = {"": _("As worked out")} | {x.name: grade_name(x.name) for x in own.scheme.grades}
    rules = {"": _("That of the grade")} | {name: _(title) for name, title in RULES.items()}
    with st.form(f"review_{entry.name}_{hash(seen)}", border=False):
        with st.container(horizontal=True):
            at = [*grades].index(seen.grade) if seen.grade in grades else 0
            grade = st.selectbox(_("Grade"), [*grades], at, format_func=grades.__getitem__)
            at = [*rules].index(seen.rule)
            rule = st.selectbox(_("Rule"), [*rules], at, format_func=rules.__getitem__)
            typed = st.text_input(
                _("Quota"), "" if seen.quota is None else str(seen.quota), width=100
            )
        reason = st.text_input(
            _("Reason for a change, which is published"), seen.reason, LONGEST_NOTE
        )
        note = st.text_input(_("Private note"), seen.note, LONGEST_NOTE)
        with st.container(horizontal=True):
            checked = access.editor_button(
                _("Save and mark checked"), st.form_submit_button, type="primary"
            )
            saved = access.editor_button(_("Save, unchecked"), st.form_submit_button)
    if checked or saved:
        with text.refusals():
            quota = read_typed(typed, Kind.COUNT)
            fish, by = None if quota is None else int(quota), access.visitor().name
            review_river(entry, Review(own.gist * checked, grade, rule, fish, reason, note, by))
            st.rerun()


def _own_scheme(entry: Entry) -> None:
    river = load_river(entry.name)
    titles = {"": _("The installation's")} | {x: scheme_title(y) for x, y in all_schemes().items()}
    with (
        st.expander(_("This river's own scheme")),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        at = [*titles].index(river.settings.scheme) if river.settings.scheme in titles else 0
        name = st.selectbox(
            _("Compliance scheme"),
            [*titles],
            at,
            titles.__getitem__,
            key=f"own_scheme_{entry.name}",
        )
        if access.editor_button(_("Use it"), key="own_scheme"):
            with text.refusals():
                give_scheme(river, name)
                st.rerun()
