"""A report as one HTML file, or as a workbook."""

import re
from collections.abc import Sequence
from datetime import date
from importlib.metadata import version
from itertools import chain, count
from pathlib import Path
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from salmon_core.common.theme import stamp_height
from salmon_core.dossier.report import Report
from salmon_core.language import _, language
from salmon_core.language.glossary import GLOSSARY
from salmon_core.rivers.writing.writer import append_rows, new_workbook, workbook_bytes

_WIDTH, _TALLEST = 680, 330  # pixels: A4 within its margins, and three charts to a page


def report_html(report: Report) -> bytes:
    source = Path(__file__).with_name("report.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    said = " ".join(text for _title, text in _sentences(report)).lower()
    terms = {_(term): _(text) for subject in GLOSSARY.values() for term, text in subject.items()}
    return template.render(
        language=language(),
        report=report,
        made=_made(),
        part=_part,
        rests_on=_("What this rests on"),
        glossary=(_("Glossary"), {x: text for x, text in terms.items() if x.lower() in said}),
        plotly=get_plotlyjs(),
    ).encode()


def report_workbook(report: Report) -> bytes:
    workbook = new_workbook()
    append_rows(workbook, _("Summary"), [[report.river, _made()]], _sentences(report))
    written: list[pd.DataFrame] = []
    for section in (*report.sections, report.methods):
        for title, table in section.sheets.items():
            if not any(map(table.equals, written)):
                written.append(table)
                name = _sheet_name(title, workbook.sheetnames)
                headers = [[title]] * (name != title) + [list(table)]
                append_rows(workbook, name, headers, table.itertuples(index=False))
    return workbook_bytes(workbook)


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    """As much of the title as a workbook allows."""
    name = re.sub(r"[\\/*?:\[\]]", " ", title if len(title) <= 31 else title.split(" – ")[0])
    names = (f"{name[:26]} ({again})" for again in count(2))
    return next(x for x in chain([name[:31]], names) if x.lower() not in map(str.lower, taken))


def _sentences(report: Report) -> list[tuple[str, str]]:
    return [
        (x.title, text.strip())
        for x in (*report.sections, report.methods)
        for text in (
            x.answer,
            x.stamp,
            *(_("{title}: {value}", title=title, value=y) for title, y in x.figures.items()),
            x.note,
            *x.notes,
            *x.warnings,
            *x.details(),
        )
        if isinstance(text, str) and text.strip()
    ]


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
    has_rows = "ticktext" in drawn["layout"]["yaxis"]
    tallest = _TALLEST * (1 + has_rows) + stamp_height(drawn["layout"].get("meta") or "")
    size = {
        "width": _WIDTH,
        "height": min(drawn["layout"]["height"], tallest),
        "font": {"size": 11},
    }
    return {"figure": {"data": drawn["data"], "layout": drawn["layout"] | size}}
