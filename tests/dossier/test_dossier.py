import html

import pytest
from openpyxl import load_workbook

from salmon_core import api
from salmon_core.common.errors import SalarError
from salmon_core.dossier import slides
from salmon_core.dossier.report import river_report, usual_slides
from salmon_core.dossier.slides import Slide
from salmon_core.fitting.jobs.getting import FitNeeded
from salmon_core.language import about
from salmon_core.rivers.store.rivers import load_river

AWKWARD = "=1+1 </script><b>x</b>"


@pytest.mark.parametrize("river", ["Allier", "Nivelle", "Bresle"])
def test_a_report_says_what_the_commands_say(salar, river, tmp_path):
    salar("report", river, "--lang", "fr", "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text().split("<body>")[1]
    first, rest = page.split("<h2>État</h2>")
    titles = ["Le verdict", "Les options", "État", "Décision", "Scénarios", "Méthodes"]
    positions = [page.index(f"<h2>{title}") for title in titles]
    assert positions == sorted(positions) and "R-hat" not in page[: positions[-1]]
    assert f"<td>{about(salar('project', river)['median_returns'])}</td>" in rest
    commands = ["status", "decide"] + ["forecast"] * (river != "Allier")
    assert all(salar(x, river, "--lang", "fr")["answer"] in html.unescape(first) for x in commands)
    if river == "Allier":
        assert "246 adult" in first
    else:
        assert salar("abundance", river, "--lang", "fr")["answer"] in page and "R-hat" in page


def test_users_words_stay_text_and_the_workbook_holds_the_numbers(tmp_path):
    projected = api.project("Allier", passage=1, save_as=AWKWARD, note=AWKWARD)
    api.project("Allier", save_as="Left out")
    for name in ("report.html", "report.xlsx"):
        api.report("Allier", tmp_path / name, scenarios=[AWKWARD], below=500)
    page = (tmp_path / "report.html").read_text()
    assert "<b>x</b>" not in page and "&lt;b&gt;x&lt;/b&gt;" in page and "Left out" not in page
    rows = list(load_workbook(tmp_path / "report.xlsx")["Scenarios by year"].iter_rows(min_row=3))
    assert {(row[0].value, row[0].data_type) for row in rows} == {(AWKWARD, "s")}
    assert [row[4].value for row in rows] == [year["median"] for year in projected["years"]]
    assert [row[7].value for row in rows] == [year["p_below"] for year in projected["years"]]


def test_a_report_without_its_fits_says_so():
    def nothing_stored(job):
        raise FitNeeded(job)

    *answered, lacking = river_report(
        load_river("Scorff"), usual_slides("Scorff"), nothing_stored
    ).sections
    assert [section.title for section in answered] == ["Status", "Forecast", "Abundance"]
    assert "Not fitted" in lacking.details()[0] and "Decision" in lacking.details()[0]


def test_a_presentation_keeps_its_order_follows_its_river_and_makes_a_report(salar, tmp_path):
    path = tmp_path / "report.html"
    assert "no slide" in salar("report", "Scorff", "--presentation", "-o", path, status=2)
    closed = Slide("scenario", {"levers": {"catch_rate": 0}}, AWKWARD)
    for slide in (Slide("status"), closed, Slide("forecast", {"risk": 0.1}), Slide("decision")):
        slides.add_slide("Scorff", slide)
    slides.move_slide("Scorff", closed, -1)
    slides.remove_slide("Scorff", slides.list_slides("Scorff")[-1])
    slides.annotate_slide("Scorff", closed, f"{AWKWARD}!")
    with pytest.raises(SalarError, match="meanwhile"):
        slides.remove_slide("Scorff", closed)
    api.rename_river("Scorff", "Skorf")
    salar("report", "Skorf", "--presentation", "-o", path)
    page = path.read_text().split("<body>")[1]
    titles = [page.index(f"<h2>{x}</h2>") for x in ("Fishery closed", "Status", "Forecast")]
    assert titles == sorted(titles) and "<h2>Decision" not in page and "<b>x</b>" not in page
    assert f"can spare {api.forecast('Skorf', risk=0.1)['spare_catch']} fish" in page
    assert "&lt;b&gt;x&lt;/b&gt;!" in page


def test_bad_requests_are_refused(salar, tmp_path):
    assert ".html" in salar("report", "Oir", "-o", tmp_path / "a.pdf", status=2)
    assert "No scenario is saved" in salar(
        "report", "Oir", "--scenario", "x", "-o", tmp_path / "a.html", status=2
    )
