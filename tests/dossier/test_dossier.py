import pytest
from openpyxl import load_workbook

from salmon_core import api
from salmon_core.dossier.sections import river_sections
from salmon_core.fitting.jobs.getting import FitNeeded
from salmon_core.rivers.store.rivers import load_river

AWKWARD = "=1+1 </script><b>x</b>"


@pytest.mark.parametrize("river", ["Allier", "Nivelle", "Bresle"])
def test_a_report_says_what_the_commands_say(salar, river, tmp_path):
    salar("report", river, "--lang", "fr", "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text().split("<body>")[1]
    titles = [
        "État",
        "Abondance",
        "Limite de conservation",
        "Scénarios",
        "Méthodes, sources et convergence",
    ]
    positions = [page.index(f"<h2>{title}</h2>") for title in titles]
    assert positions == sorted(positions)
    assert f"<td>{salar('project', river)['median_returns']:.0f}</td>" in page
    if river == "Allier":
        assert "⚠" in page.split("<h2>Abondance")[0]
    else:
        assert salar("abundance", river, "--lang", "fr")["answer"] in page and "R-hat" in page


def test_users_words_stay_text_and_the_workbook_holds_the_numbers(tmp_path):
    projected = api.project("Allier", passage=1, save_as=AWKWARD, note=AWKWARD)
    api.project("Allier", save_as="Left out")
    for name in ("report.html", "report.xlsx"):
        api.report("Allier", tmp_path / name, scenarios=[AWKWARD], below=500)
    page = (tmp_path / "report.html").read_text()
    assert "<b>x</b>" not in page and "&lt;b&gt;x&lt;/b&gt;" in page and "Left out" not in page
    rows = list(load_workbook(tmp_path / "report.xlsx")["Scenarios"].iter_rows(min_row=2))
    assert {(row[0].value, row[0].data_type) for row in rows} == {(AWKWARD, "s")}
    assert [row[4].value for row in rows] == [year["median"] for year in projected["years"]]
    assert [row[7].value for row in rows] == [year["p_below"] for year in projected["years"]]


def test_a_report_without_its_fits_says_so():
    def nothing_stored(job):
        raise FitNeeded(job)

    sections = river_sections(load_river("Scorff"), [], nothing_stored)
    assert ["Not fitted" in str(section.parts[-1]) for section in sections[:4]] == [
        True,
        False,
        True,
        True,
    ]


def test_bad_requests_are_refused(salar, tmp_path):
    assert ".html" in salar("report", "Oir", "-o", tmp_path / "a.pdf", status=2)
    assert "No scenario is saved" in salar(
        "report", "Oir", "--scenario", "x", "-o", tmp_path / "a.html", status=2
    )
