"""Putting a scheme in force, closing a round and publishing it."""

from functools import partial

import streamlit as st

from pages.shell import access, links
from pages.shell.navigation import guarded
from pages.widgets import downloads, text
from salmon_core.dossier.site.pages import site_zip
from salmon_core.language import _
from salmon_core.status.rounds import wording as words
from salmon_core.status.rounds.answer import Round, close_round, closed_round
from salmon_core.status.schemes.answer import put_in_force
from salmon_core.status.wording import scheme_title


def round_buttons(found: Round, is_tried: bool) -> None:
    """`is_tried` says that its scheme is not in force, so the round cannot be closed yet."""
    if is_tried and not found.edition:
        if access.editor_button(_("Put this scheme in force"), type="primary"):
            put_in_force(found.scheme.name)
            links.remember("scheme", "")
            st.rerun()
        return
    if not found.has_own_rivers:
        return
    is_due = not found.edition and (not found.follows or bool(found.differences))
    label = _("Close a new edition") if found.follows else _("Close the round")
    if is_due and access.editor_button(label, type="primary", icon=":material/lock:"):
        st.dialog(label)(guarded(_close))(found)
    # A draft is never the public's copy once the round has been closed.
    edition = found.edition or found.follows
    published = (edition and closed_round(edition.year, edition.number)) or found
    downloads.lazy_button(
        _("Publish edition {number}", number=edition.number) if edition else _("Preview the site"),
        partial(site_zip, published),
        f"salar-site-{found.year}.zip",
        "site",
        help=_("A zip of the public site. Unpack it on any web server, or open its index.html."),
        type="primary" if edition and not is_due else "secondary",
    )


def show_state(found: Round, is_tried: bool) -> None:
    if not (edition := found.edition or (not is_tried and found.follows)):
        return
    text.caption(words.closed_sentence(edition))
    if lines := words.difference_lines(found):
        assert found.follows
        title = _(
            "{count:# river differs|# rivers differ} from edition {number}",
            count=len(lines),
            number=found.follows.number,
        )
        with st.expander(title):
            text.paragraph("\n".join(lines))


def _close(draft: Round) -> None:
    """The dialog keeps `draft` as it was opened, so that what is closed is what was seen."""
    text.paragraph(
        _(
            "Closing freezes the figures of {count:# river|# rivers} for {year} ({scheme}). Each "
            "rule becomes its river's fishing in {season}. A later correction makes a new edition.",
            count=len(draft.entries),
            year=draft.year,
            scheme=scheme_title(draft.scheme),
            season=draft.year + 1,
        )
    )
    if unchecked := sum(bool(x.flags) and not x.is_checked for x in draft.entries):
        text.warning(
            _("{count:# flagged river is|# flagged rivers are} not checked.", count=unchecked)
        )
    with st.form("close_round", border=False):
        by = access.visitor().name or st.text_input(_("Your name"), max_chars=80)
        if access.editor_button(_("Close it"), st.form_submit_button, type="primary"):
            with text.refusals():
                close_round(draft, by)
                st.rerun()
