"""One slide at a time, on a projector."""

from collections.abc import Sequence

import streamlit as st

from pages.shell import links
from pages.widgets import projector, results, sections, text
from salmon_core.common.theme import enlarged, stamp_height
from salmon_core.dossier.slides import MOST_SLIDES, Slide
from salmon_core.dossier.topics import section_of
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.section import Section

# In pixels: the screen less its heading, and a line of the answer and of the note.
_ROOM, _ANSWER_LINE, _NOTE_LINE = 600, 30, 26
_LETTERS_OF_AN_ANSWER, _LETTERS_OF_A_NOTE = 105, 150


def present(river: River, slides: Sequence[Slide]) -> None:
    number = min(links.current("step", 1, links.between(1, MOST_SLIDES), river.name), len(slides))
    links.publish("step", number, number > 1)
    section = section_of(slides[number - 1], river, stored_only) if slides else Section("")
    with projector.bar():
        taken = projector.show_title(f"{river.name} · {number}/{len(slides)} · {section.title}")
        if step := projector.step_buttons(number - 1, len(slides)):
            links.remember("step", number + step, river.name)
            st.rerun()
        projector.leave_button()
    if not section.answer:
        text.answer(section.gist if slides else _("This river's presentation has no slide yet."))
        return
    text.answer(section.answer)
    text.paragraph(section.gist)
    text.paragraph(section.note)
    caveat = projector.caveat_text(section)
    _show_results(section, _height_left(section) - taken - projector.height_of(caveat))
    projector.show_caveat(caveat)


def _show_results(section: Section, height: int) -> None:
    both = section.chart is not None and section.table is not None
    left, right = st.columns([6, 5]) if both else [st.container()] * 2
    if section.chart is not None:
        with left:
            figure = enlarged(section.chart, height - stamp_height(section.stamp))
            results.chart(figure, "slide", section.answer, with_data=False)
    if section.table is not None:
        with right, st.container(height=height, border=False):
            sections.table(section)


def _height_left(section: Section) -> int:
    said = [line for x in (section.gist, section.note) for line in x.splitlines()]
    lines = sum(len(line) // _LETTERS_OF_A_NOTE + 1 for line in said)
    answer = len(section.answer) // _LETTERS_OF_AN_ANSWER + 1
    return max(_ROOM - _ANSWER_LINE * answer - _NOTE_LINE * lines, 360)
