"""The glossary, opening on the words of the present page."""

import streamlit as st

from pages.widgets import text
from salmon_core.language import _
from salmon_core.language.glossary import GLOSSARY

_SUBJECT_OF_PAGE = {"conservation_limit": "limit"}


def glossary_button(page: str) -> None:
    opened = st.popover(
        _("Glossary"), icon=":material/menu_book:", key="glossary", on_change="rerun"
    )
    if opened.open:
        first = _SUBJECT_OF_PAGE.get(page, page)
        subjects = sorted(GLOSSARY, key=lambda subject: subject != first)
        terms = (item for subject in subjects for item in GLOSSARY[subject].items())
        opened.markdown(
            "\n\n".join(
                f"**{text.plain(_(term))}** · {text.plain(_(words))}" for term, words in terms
            )
        )
