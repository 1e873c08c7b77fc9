"""The public site of a round."""

import html
import re

import openpyxl

from salmon_core import api
from salmon_core.status.rounds.answer import Review, review_river
from tests.status.nation import SPAWNERS, add, entry_of, nation_csv

HOSTILE = [
    "<script>alert(1)</script>",
    "../../up",
    "=1+1",
    "Тана",
    "Нева",
    "A-b",
    "A b!",
    "{{7*7}}",
]


def texts(folder):
    return {str(x.relative_to(folder)): x.read_text() for x in folder.rglob("*.html")}


def test_the_site_is_whole_public_and_safe(tmp_path, salar):
    add(tmp_path, nation_csv(SPAWNERS | dict.fromkeys(HOSTILE, SPAWNERS["Aven"])))
    review = Review(rule="quota", quota=12, reason="<i>Agreed</i>", note="SECRET", by="SECRET")
    review_river(entry_of("Steir"), review)
    names = [x["name"] for x in api.close_round("SECRET")["rivers"]]
    written = salar("publish", "-o", site := tmp_path / "site")
    pages = texts(site)
    assert len(pages) == 2 * (len(names) + 2) and written["rivers"] == len(names) >= 12
    assert sorted(x.name for x in tmp_path.iterdir()) == ["data.csv", "site"]
    for name, page in pages.items():
        assert re.fullmatch(r"(rivers/)?[a-z0-9-]+\.html", name)
        assert not re.search(r"SECRET|Scorff|<script>alert|<i>|https?:|src=", page)
        for link in re.findall(r'href="([^":#]+)"', page):
            assert ((site / name).parent / link).is_file(), (name, link)
    for index in ("index.html", "index-fr.html"):
        assert [x for x in names if x not in html.unescape(pages[index])] == []
    steir = html.unescape(pages["rivers/steir-en.html"])
    for said in (
        "A quota of 12 fish",
        "<i>Agreed</i>",
        "95 salmon spawned",
        "Edition 1",
        "÷ Limit",
    ):
        assert said in steir
    assert "Un quota de 12 poissons" in pages["rivers/steir-fr.html"]

    cells = [
        x for sheet in openpyxl.load_workbook(site / "round-en.xlsx") for row in sheet for x in row
    ]
    assert not any(x.data_type == "f" or "SECRET" in str(x.value) for x in cells)
    assert set(names) <= {x.value for x in cells}


def test_a_site_replaces_only_an_earlier_site_and_keeps_to_the_closed_figures(tmp_path, salar):
    add(tmp_path, nation_csv())
    assert "holds other files" in salar("publish", "-o", tmp_path, status=2)
    site = tmp_path / "site"
    assert salar("publish", "-o", site)["edition"] is None
    assert all("Draft" in page for name, page in texts(site).items() if "-fr" not in name)

    (site / "logo.png").write_bytes(b"theirs")
    api.delete_river("Odet")
    api.close_round("The committee")
    api.publish(site)
    closed = texts(site)
    assert "rivers/odet-en.html" not in closed and (site / "logo.png").exists()
    add(tmp_path, "year,spawners\n2024,160\n2025,170", "Ellé")
    api.publish(site)
    assert texts(site) == closed
