"""Every rendering of a section carries the same numbers and labels."""

import html
import json
from dataclasses import dataclass, field

import pytest
from openpyxl import load_workbook

from salmon_core import api
from salmon_core.abundance.answer import surveyed_river
from salmon_core.cli.main import main
from salmon_core.dossier.slides import Slide, list_slides
from salmon_core.dossier.topics import TOPICS, section_of
from salmon_core.fitting.jobs.getting import stored_only

SIMULATED, PROVISIONAL = "Simulated river", "Rod catch example (simulated)"


@dataclass
class Question:
    kind: str
    command: str  # empty where no command asks just this
    link: dict = field(default_factory=dict)
    label: str = "Simulated data"


OBSERVED = [
    Question("status", "status"),
    Question("status", "status --scheme norway", {"scheme": "norway"}, "Norw"),
    Question("forecast", "forecast"),
    Question("abundance", "abundance"),
]
MODELLED = [
    Question("season", "season --on 2020-07-15", {"on": "2020-07-15"}),
    Question("curve", ""),
    Question("limit", "limit"),
    Question("scenario", "project --passage 1", {"passage": "1"}),
    Question("comparison", "scenarios", {"view": "saved"}),
    Question("decision", "decide"),
]
# The simulated river has figures for every lever. The Oir has none for a dam.
DAM = {"passage": 1, "smolt_loss": 0.3}
ASSUMED = [
    Question(
        "scenario",
        "project --passage 1 --set smolt_loss=0.3",
        {key: str(value) for key, value in DAM.items()},
        "assumed figure",
    ),
    Question("comparison", "scenarios", {"view": "saved"}, "assumed figure"),
]


def shown(app):
    """The page's words, and the stamp of each chart."""
    parts = [x.value for x in (*app.markdown, *app.caption, *app.warning)]
    parts += [f"{x.label}: {x.value}" for x in app.metric]
    parts += [cell for x in app.table for cell in x.value.to_numpy().flat]
    stamps = [json.loads(x.proto.spec)["layout"].get("meta") for x in app.get("plotly_chart")]
    return " ".join(parts).replace("\\", "").replace("\u2060", ""), stamps


def figures(section):
    return [f"{title}: {value}" for title, value in section.figures.items()]


def cells(section):
    return [*section.table.text.to_numpy().flat] if section.table else []


def lacks(text, *parts):
    return [part for part in parts if part not in text]


def assert_command_agrees(section, arguments, capsys):
    assert main([*arguments, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["answer"], found["figures"]) == (section.answer, section.figures)
    assert found["labels"] == list(section.labels)
    assert not lacks(found["warnings"], *section.warnings)
    if section.table:
        assert found["tables"][section.title] == section.table.text.to_dict("records")
    assert main(arguments) == 0
    said = section.answer, *section.labels, *figures(section), *cells(section)
    assert not lacks(capsys.readouterr().out, *said)


def assert_workbook_agrees(section, workbook):
    summary = " ".join(str(x) for row in workbook["Summary"].values for x in row)
    assert not lacks(summary, section.answer, section.stamp, *figures(section))
    sheets = [list(sheet.values) for sheet in workbook]
    for table in section.sheets.values():
        header = tuple(table)
        found = [rows[rows.index(header) + 1 :] for rows in sheets if header in rows[:2]]
        numbers = table.select_dtypes("number").dropna(axis=1)
        places = [header.index(name) for name in numbers]
        assert any(
            [row[at] for row in rows for at in places] == pytest.approx([*numbers.to_numpy().flat])
            and {row[header.index("Read with")] for row in rows} == {section.stamp}
            for rows in found
        ), section.title


@pytest.mark.parametrize(
    ("name", "questions"),
    [(SIMULATED, OBSERVED + MODELLED), (PROVISIONAL, OBSERVED), ("Oir", ASSUMED)],
)
def test_page_slide_report_workbook_command_and_json(open_page, capsys, tmp_path, name, questions):
    if name != PROVISIONAL:
        api.project(name, save_as="Today")
        api.project(name, levers=DAM if name == "Oir" else {"passage": 1}, save_as="No dam")
    river, sections = surveyed_river(name), []
    for step, asked in enumerate(questions, 1):
        app = open_page(TOPICS[asked.kind].page, river=name, **asked.link)
        page, stamps = shown(app)
        app.button(key=f"add_slide_{asked.kind}").click().run()
        sections.append(section := section_of(list_slides(name)[-1], river, stored_only))
        assert asked.label in section.stamp
        assert ("Simulated data" in section.labels) == (name != "Oir")
        if name == PROVISIONAL and asked.kind != "abundance":
            assert "Provisional limit" in section.labels
        assert section.stamp in stamps
        if asked.kind != "curve":  # which shares its page with the limit
            assert not lacks(
                page, section.answer, section.caveat, *figures(section), *cells(section)
            )

        slide, stamps = shown(open_page("presentation", river=name, present="1", step=str(step)))
        assert not lacks(slide, section.answer, section.caveat, *cells(section))
        assert stamps == [section.stamp]
        if asked.command:
            command, *flags = asked.command.split()
            assert_command_agrees(section, [command, name, *flags], capsys)

    for path in (report := tmp_path / "a.html", numbers := tmp_path / "a.xlsx"):
        api.report(name, path, presentation=True)
    text, workbook = html.unescape(report.read_text().split("<body>")[1]), load_workbook(numbers)
    for section in sections:
        said = section.answer, section.stamp, *section.figures.values(), *section.warnings
        assert not lacks(text, *said, *cells(section))
        assert_workbook_agrees(section, workbook)


@pytest.mark.parametrize("name", [SIMULATED, PROVISIONAL, "Allier", "Oir"])
def test_no_slide_sends_the_room_to_a_page(name):
    river = surveyed_river(name)
    for kind in TOPICS:
        settings = {"curve": {"model": {}}, "scenario": {"levers": {"passage": 1}}}.get(kind, {})
        section = section_of(Slide(kind, settings), river, stored_only)
        assert "Data page" not in " ".join([section.answer, section.gist, *section.warnings])
