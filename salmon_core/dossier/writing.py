"""A report as one HTML file, or as a workbook."""

from collections.abc import Sequence
from datetime import date
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from salmon_core.dossier.sections import Section
from salmon_core.language import _, language
from salmon_core.language.glossary import GLOSSARY
from salmon_core.language.tables import worded
from salmon_core.rivers.writing.writer import append_rows, new_workbook, workbook_bytes

_WIDTH, _TALLEST = 680, 330  # pixels: A4 within its margins, and three charts to a page


def report_html(river: str, sections: Sequence[Section]) -> bytes:
    source = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    terms = {
        _(term): _(text)
        for subject in ("uncertainty", "limit", "scenarios")
        for term, text in GLOSSARY[subject].items()
    }
    return template.render(
        language=language(),
        river=river,
        made=_made(),
        sections=[(section, [*map(_part, section.parts)]) for section in sections],
        glossary=(_("Glossary"), terms),
        plotly=get_plotlyjs(),
    ).encode()


def report_workbook(river: str, sections: Sequence[Section]) -> bytes:
    workbook = new_workbook()
    sentences = [
        (section.title, text.strip())
        for section in sections
        for text in (section.answer, *section.warnings, *section.parts)
        if isinstance(text, str) and text.strip()
    ]
    append_rows(workbook, _("Summary"), [[river, _made()]], sentences)
    for section in sections:
        for title, table in section.numbers.items():
            table = worded(table)
            append_rows(workbook, title, [list(table)], table.itertuples(index=False))
    return workbook_bytes(workbook)


def _made() -> str:
    return _(
        "Made with Salar {version} on {date}.",
        version=version("salar"),
        date=date.today().isoformat(),
    )


def _part(part: str | go.Figure | pd.DataFrame) -> dict[str, Any]:
    if isinstance(part, str):
        return {"text": part.strip()}
    if isinstance(part, pd.DataFrame):
        return {"headers": list(part), "rows": part.to_numpy().tolist()}
    drawn = part.to_plotly_json()
    size = {
        "width": _WIDTH,
        "height": min(drawn["layout"]["height"], _TALLEST),
        "font": {"size": 11},
    }
    return {"figure": {"data": drawn["data"], "layout": drawn["layout"] | size}}
