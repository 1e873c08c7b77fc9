"""The people around the table, each with a view of their own."""

import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from salmon_core.decision.answer import Decision
from salmon_core.decision.figures import satisfaction_figure
from salmon_core.decision.utilities import EASILY_CONTENT, HARD_TO_CONTENT, View
from salmon_core.decision.wording import stakeholder_sentence
from salmon_core.language import _, whole

_MOST, _LONGEST_NAME = 6, 40


def show(decision: Decision) -> None:
    text.subheading(title := _("Who is satisfied by what"))
    chart = st.container()
    count = links.slider(
        "stakeholders", _("Stakeholders"), 1, _MOST, 2, widget=st.number_input, width=200
    )
    views: dict[str, View] = {}
    for number in range(1, count + 1):
        name, view = _choose(number, None if decision.question.moving else decision.limit)
        views[f"{name} ({number})" if name in views else name] = view
    with chart:
        text.paragraph(
            *(stakeholder_sentence(decision, name, view) for name, view in views.items())
        )
        results.chart(satisfaction_figure(decision, views), "satisfaction", title)


def _choose(number: int, limit: float | None) -> tuple[str, View]:
    examples = {1: (_("Anglers"), 4, 0.1), 2: (_("Conservationists"), 10, 0.9)}
    name, content_at, wild_weight = examples.get(
        number, (_("Stakeholder {number}", number=number), 6, 0.5)
    )
    first, second, third = st.columns([2, 3, 3], gap="medium")
    with first:
        name = (
            links.linked(
                st.text_input,
                f"name{number}",
                name,
                lambda x: x[:_LONGEST_NAME],
                label=_("Name"),
                max_chars=_LONGEST_NAME,
            )
            or name
        )
    with second:
        content_at = links.slider(
            f"enough{number}", _("Fully content with this many times the limit"), EASILY_CONTENT,
            HARD_TO_CONTENT, content_at,
            help=_("The limit is {count:# adult|# adults}.", count=whole(limit)) if limit else None,
        )  # fmt: skip
    with third:
        hint = _("0%: a stocked fish is as good as a wild one. 100%: only wild fish count.")
        wild_weight = links.share(
            f"wild{number}", _("How much it matters that fish are wild"), wild_weight, help=hint
        )
    return name, View(content_at, wild_weight)
