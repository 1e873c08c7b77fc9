"""The little styling that Streamlit's own settings do not reach."""

import streamlit as st

from salmon_core.language import _

# A page starts under Streamlit's opaque header. It moves up only by the rule that also clears that
# header, so a change in Streamlit's markup costs some room and hides nothing.
_LAYOUT = """<style>
[data-testid=stMainBlockContainer] {padding: 3.75rem 3rem 3rem 2.5rem}
[data-testid=stSidebar][data-collapsed=false] ~ * [data-testid=stHeader] {background: none}
[data-testid=stSidebar][data-collapsed=false] ~ * [data-testid=stMainBlockContainer] {
  padding-top: 1.25rem;
}
[data-testid^=stBaseButton-primary]:enabled {background-color: #00669F; border-color: #00669F}
[data-testid=stHeader], [data-testid=stToolbar] {pointer-events: none}
[data-testid=stHeader] button {pointer-events: auto}
[data-testid=stAlertContainer] {padding: 0.4rem 0.8rem}
[data-testid=stCaptionContainer] {opacity: 0.8}
[data-testid=stColumn] [data-testid=stSlider] {margin-bottom: -0.6rem}
[data-testid=InputInstructions] {display: none}
[data-testid=stMain] h2 {padding: 0 0 1rem; font-size: 1.7rem}
.st-key-add_river a {background: #00669F; padding: 0.25rem 1rem}
.st-key-add_river a * {color: white; font-weight: 600}
.st-key-live {display: none}
.st-key-figures {margin-bottom: -1rem}
.st-key-figures [data-testid=stMetricValue] {font-size: 2rem; font-weight: 600}
@media (max-width: 1000px) {
  [data-testid=stMainBlockContainer] {padding: 3.75rem 1.25rem 3rem !important}
  [data-testid=stColumn] {min-width: 14rem}
  [data-testid=stColumn]:has([data-testid=stPlotlyChart]) {min-width: 100%}
}
</style>"""


def page_style() -> str:
    """Streamlit's uploader and downloads speak English only, so their words are drawn over."""
    words = {
        "[data-testid=stFileUploaderDropzone] > span button p": _("Choose a file"),
        "[data-testid=stFileUploaderDropzoneInstructions] span": _(
            "Up to {size} MB", size=st.get_option("server.maxUploadSize")
        ),
        "[data-testid=stDownloadButtonError]": _(
            "No file was made. You may have been signed out: reload the page."
        ),
    }
    rules = (
        f'{part} {{font-size: 0}} {part}::after {{content: "{text}"; font-size: 0.9rem}}'
        for part, text in words.items()
    )
    return f"{_LAYOUT}<style>{' '.join(rules)}</style>"


def logo() -> str:
    """In a blue that reads on both themes."""
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 124 32" fill="#2286C3">'
        '<path d="M0 8l9 6c6-8 19-9 29 2c-10 11-23 10-29 2l-9 6l3-8z"/>'
        '<text x="45" y="25" font-family="sans-serif" font-size="26" font-weight="700">Salar</text>'
        "</svg>"
    )
