"""The people around the table, and what each cares about."""

from collections.abc import Sequence

import streamlit as st

from pages.shell import access, links
from pages.widgets import text
from pages.widgets.assumptions import plain_refusals, say_what_was_stored, store_typed
from salmon_core.common.errors import InputError
from salmon_core.decision.answer import CONCERNS, Question, Stakeholder
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.settings import STAKEHOLDER

_MOST, _LONGEST_NAME, _HEAVIEST = 6, 40, 10


def choose_stakeholders(question: Question) -> tuple[Stakeholder, ...]:
    """Empty while they are the river's own."""
    river, known = question.basis.river, list(question.stakeholders)
    with st.expander(_("Who is in the room")):
        text.caption(_("How much each thing matters to each of them, from 0 to 10."))
        count = links.slider(
            "stakeholders", _("Stakeholders"), 1, max(_MOST, len(known)), len(known),
            widget=st.number_input, width=200, scope=river.name,
        )  # fmt: skip
        others = (
            Stakeholder(_("Stakeholder {number}", number=at + 1), (5, 5, 5, 5))
            for at in range(len(known), count)
        )
        people = [_choose(at, x, river.name) for at, x in enumerate([*known[:count], *others], 1)]
        say_what_was_stored("stakeholders")
        if access.editor_button(_("Store with the river"), key="store_stakeholders"):
            with plain_refusals():
                _store(river, people)
    return () if people == known else tuple(people)


def _choose(number: int, usual: Stakeholder, river: str) -> Stakeholder:
    first, *others = st.columns([3, 2, 2, 2, 2], gap="medium")
    with first:
        name = links.linked(
            st.text_input, f"name{number}", usual.name, lambda x: x[:_LONGEST_NAME], river,
            label=_("Name"), max_chars=_LONGEST_NAME,
        )  # fmt: skip
    titles, weights = (_("Number of fish"), _("Wild fish"), _("The catch"), _("Cost")), []
    for place, concern, title, weight in zip(others, CONCERNS, titles, usual.weights, strict=True):
        with place:
            end = max(_HEAVIEST, round(weight))
            weights.append(
                links.slider(f"{concern}_weight{number}", title, 0, end, round(weight), scope=river)
            )
    is_same = weights == [*map(round, usual.weights)]
    return Stakeholder(name.strip() or usual.name, usual.weights if is_same else tuple(weights))


def _store(river: River, people: Sequence[Stakeholder]) -> None:
    if len({x.name for x in people}) < len(people):
        raise InputError(_("Two stakeholders have the same name."))
    rows = [
        {"setting": f"{STAKEHOLDER}:{x.name}", "value": " ".join(f"{w:g}" for w in x.weights)}
        for x in people
    ]
    old = [{"setting": f"{STAKEHOLDER}:{name}"} for name in river.settings.stakeholders]
    store_typed(river.as_stored, {"settings": rows}, {"settings": old}, "stakeholders")
