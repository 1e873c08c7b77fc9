"""Putting a river's slides in order."""

from functools import partial

import streamlit as st

from pages.presentation.showing import present
from pages.shell import access, links
from pages.shell.navigation import page
from pages.widgets import downloads, projector, text
from pages.widgets.editing import as_last_seen
from pages.widgets.rivers import best_documented, choose_river, linked_river
from salmon_core.dossier import slides as store
from salmon_core.dossier.report import usual_slides
from salmon_core.dossier.slides import Slide
from salmon_core.dossier.topics import TOPICS, address_of, section_of
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.changes import LONGEST_NOTE

_MEETING = ("status", "season", "forecast", "comparison", "decision")


def presentation() -> None:
    if projector.is_on():
        river = linked_river(best_documented)
        present(river, store.slides_to_show(river.name))
        return
    river = choose_river(_("Presentation"))
    if not (slides := store.list_slides(river.name)):
        _offer_a_start(river)
        return
    text.answer(_("Slides: {count}. Each is drawn from the latest data.", count=len(slides)))
    with st.container(horizontal=True):
        projector.start_button(type="primary")
        downloads.report_buttons(river, slides)
    text.caption(_("In a show, the arrow keys, Space or a remote step through, and Escape leaves."))
    for number, slide in enumerate(slides, 1):
        with st.container(border=True):
            _card(river, slide, number, len(slides))


def _offer_a_start(river: River) -> None:
    text.answer(_("This river's presentation has no slide yet."))
    text.paragraph(_("Choose “Add to the presentation” under any main chart, or start here."))
    if access.editor_button(_("Start with the usual slides"), type="primary", key="usual_slides"):
        usual = (slide for slide in usual_slides(river.name) if slide.kind in _MEETING)
        answered = [slide for slide in usual if section_of(slide, river, stored_only).answer]
        store.start_slides(river.name, answered)
        st.rerun()


def _card(river: River, slide: Slide, number: int, count: int) -> None:
    section = section_of(slide, river, stored_only)
    st.markdown(f"**{text.plain(f'{number}. {section.title}')}**")
    text.paragraph(section.answer or section.gist)
    if slide.note:
        text.caption(slide.note)
    if store.lost_scenarios(slide, river.name) and section.answer:
        text.caption(*(f"⚠ {x}" for x in section.warnings if x.kind == "saved"))
    move = partial(store.move_slide, river.name, slide)
    with st.container(horizontal=True, vertical_alignment="center"):
        for key, title, idle, change in (
            ("up", _("Earlier"), number == 1, partial(move, -1)),
            ("down", _("Later"), number == count, partial(move, 1)),
            ("remove", _("Remove"), False, partial(store.remove_slide, river.name, slide)),
        ):
            if access.editor_button(title, key=f"{key}_{slide.id}", disabled=idle):
                change()
                st.rerun()
        if access.may_edit():
            with st.popover(_("Note")):
                _note_form(river.name, slide)
        address = links.fresh_address({"river": river.name, **address_of(slide)})
        st.page_link(page(TOPICS[slide.kind].page), label=_("Open"), query_params=address)


def _note_form(river: str, slide: Slide) -> None:
    seen, key = as_last_seen(slide, slide.id, note=slide.note), f"note_{slide.id}"
    with st.form(f"edit_{slide.id}", border=False):
        note = st.text_area(_("Note"), max_chars=LONGEST_NOTE, key=key, width=320)
        if access.editor_button(_("Save"), st.form_submit_button, key=f"store_{slide.id}"):
            with text.refusals():
                store.annotate_slide(river, seen, note)
                st.rerun()
