"""The little styling that Streamlit's own settings do not reach."""

import streamlit as st

from salmon_core.language import _

_LAYOUT = """<style>
[data-testid=stMainBlockContainer] {padding: 3.5rem 2.5rem 3rem}
[data-testid=InputInstructions] {display: none}
[class*=st-key-data_] {margin-top: -1rem}
@media (max-width: 1000px) {
  [data-testid=stMainBlockContainer] {padding: 3.5rem 1.25rem 3rem}
  [data-testid=stColumn] {min-width: 14rem}
  [data-testid=stColumn]:has([data-testid=stPlotlyChart]) {min-width: 100%}
}
</style>"""


def page_style() -> str:
    """Streamlit's uploader speaks English only, so its words are drawn over."""
    words = {
        "[data-testid=stFileUploaderDropzone] > span button p": _("Choose a file"),
        "[data-testid=stFileUploaderDropzoneInstructions] span": _(
            "Up to {size} MB", size=st.get_option("server.maxUploadSize")
        ),
    }
    rules = (
        f'{part} {{font-size: 0}} {part}::after {{content: "{text}"; font-size: 0.9rem}}'
        for part, text in words.items()
    )
    return f"{_LAYOUT}<style>{' '.join(rules)}</style>"
