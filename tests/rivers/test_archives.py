import http.server
import shutil
import threading
import time
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from salmon_core import api
from salmon_core.common.errors import InputError
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.rivers.archives.bugs import read_columns, read_variables
from salmon_core.rivers.store.rivers import load_river
from tests.builders import assert_same_tables
from tests.rivers.reading.test_import import zipped

RESULTS = '"Parameters","mean","sd","2.5%","25%","50%","75%","97.5%","Rhat","n.eff"\n'
# A simulated one-trap smolt survey, laid out as the observatory's repository is.
REPOSITORY = {
    "repo/Douve/smolt/data/data_smolt.txt": "list( # to 1988 (3 years)\nC_MC=c(50, NA,\n70), "
    "Cm_MC=c(20,NA,30), Cm_R=c(10,NA,31), D_MC=c(1,NA,0)",
    "repo/Douve/smolt/data/data_flow.txt": "list(Q_MC=c(1.5E+03,900,800,700))",
    "repo/Douve/smolt/data/data_effort.txt": "list(eff_MC=c(2,0))",
    "repo/Douve/smolt/data/prepare.R": "stop()",
    "repo/Douve/smolt/results/Results_smolt_1987.csv": RESULTS + '"Ntot[1]",1,1,1,1,1,1,1,1,1',
    "repo/Douve/smolt/results/Results_smolt_1988.csv": RESULTS
    + '"Ntot[2]",9,9,10,40,90,200,900,1,9\n"Ntot[1]",9,9,80,95,100,110,140,1,9',
    "repo/old/2019/Douve/smolt/data/data_effort.txt": "older",
    "repo/Taute/adult/data/notes.txt": "",
}


def test_a_repository_gives_its_newest_data_and_lists_the_rest(salar, tmp_path):
    (path := tmp_path / "repo.zip").write_bytes(zipped(REPOSITORY))
    assert "Douve, Taute" in salar("import", path, "--river", "Mine", status=2)
    result = salar("import", path, "--river", "Mine", "--folder", "douve")
    assert result["skipped"] == ["smolt/data/prepare.R", "smolt/results/Results_smolt_1987.csv"]
    assert "31 marked fish were recaptured in 1988" in result["warnings"][0]
    trapping = load_river("Mine").table("trapping")
    np.testing.assert_array_equal(
        trapping[["year", "captured", "recaptured_marked", "flow", "sessions"]],
        [[1986, 50, 10, 1.5, 2], [1987, np.nan, np.nan, 0.9, 0], [1988, 70, np.nan, 0.8, np.nan]],
    )
    rows = api.abundance("Mine", "smolts")["rows"]
    assert [(row["year"], row["median"], row["surveyed"]) for row in rows][:2] == [
        (1986, 100, True),
        (1987, 90, False),
    ]


def test_results_may_be_missing_but_not_a_data_file(salar, tmp_path):
    path = tmp_path / "repo.zip"
    path.write_bytes(zipped({k: v for k, v in REPOSITORY.items() if "results" not in k}))
    assert "no published results" in salar("import", path, "--river", "Douve")["warnings"][-1]
    path.write_bytes(zipped({k: v for k, v in REPOSITORY.items() if "flow" not in k}))
    assert "data_flow.txt is missing" in salar("import", path, "--river", "Douve", status=2)


@given(st.lists(st.lists(st.none() | st.integers(-99, 99), min_size=3, max_size=3), min_size=1))
def test_matrices_fill_by_row_for_bugs_and_by_column_for_r(rows):
    matrix = np.array(rows, dtype=float)

    def listed(order, suffix=""):
        return ", ".join("NA" if np.isnan(x) else f"{x:g}{suffix}" for x in matrix.ravel(order))

    bugs = f"# (1, 2\nlist(x = structure(.Data = c({listed('C')}), .Dim = c({len(rows)}, 3)))\0"
    dump = f"x <-\nstructure(c({listed('F', 'L')}), dim = c({len(rows)}L, 3L))\nyears <- 3:1"
    columns = "x[,1] x[,2]\tx[,3]\n" + "\n".join(
        " ".join(str(x).replace("None", "NA") for x in r) + " # 1" for r in rows
    )
    np.testing.assert_array_equal(read_variables("f", bugs, "C")["x"], matrix)
    np.testing.assert_array_equal(read_variables("f", dump, "F")["x"], matrix)
    np.testing.assert_array_equal(read_columns("f", columns + "\nEND")["x"], matrix)


@pytest.mark.parametrize("program", ['system("touch made")', "c(1, 2) + 1", "1:1e12", "c(c(1))"])
def test_programs_are_refused_not_run(salar, tmp_path, program):
    (tmp_path / "data.R").write_text(f"T <- 3\nN <- {program}\n")
    assert "data.R, row" in salar("import", tmp_path / "data.R", "--river", "x", status=2)


@given(st.text("list(c=<-,:.1eNAL) structure.Dim\n#", max_size=60))
def test_any_text_is_parsed_or_refused(text):
    try:
        assert all(isinstance(v, np.ndarray) for v in read_variables("f", text, "C").values())
    except InputError as error:
        assert str(error).startswith("f, row")


@pytest.fixture
def archive_server(monkeypatch):
    content = zipped(REPOSITORY)

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(404 if self.path == "/missing" else 200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            with suppress(OSError):
                for start in range(0, 100 if self.path == "/cut" else len(content), 50):
                    time.sleep(0.2 * (self.path == "/slow"))
                    self.wfile.write(content[start : start + 50])

        def log_message(self, *arguments):
            pass

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield lambda path: monkeypatch.setenv(
            "SALAR_ARCHIVE_URL", f"http://127.0.0.1:{server.server_port}{path}"
        )
        server.shutdown()


def test_download_credits_the_source_and_a_failure_keeps_the_last_copy(salar, archive_server):
    archive_server("/whole")
    result = salar("download")
    assert "CC BY" in result["credit"]
    for path, cause in (
        ("/missing", "Not Found"),
        ("/cut", "not a whole zip"),
        ("/slow", "more than 1 s"),
    ):
        archive_server(path)
        assert cause in salar("download", "--timeout", 1, status=1)
    assert salar("import", result["file"], "--river", "Douve")["tables"]["trapping"] == 3


# The real archives, read in place. Expected values are the reports' own, as bundled or printed.


@pytest.mark.parametrize("river", ["Bresle", "Oir", "Scorff"])
def test_observatory_rivers(reference_data, tmp_path, river):
    api.import_river(reference_data / "ore-diapfc" / river, "Imported")
    imported = load_river("Imported")
    assert imported.last_year >= 2024
    smolts = imported.table("trapping").query("stage == 'smolts'").set_index("year")
    printed = {"Bresle": [424, 420, 21], "Oir": [739, 264, 122], "Scorff": [2372, 2351, 225]}
    assert smolts.loc[2014, ["captured", "marked", "recaptured_marked"]].tolist() == printed[river]
    api.export_river("Imported", tmp_path / "out.zip")
    api.import_river(tmp_path / "out.zip", "Copy")
    assert_same_tables(load_river("Copy"), imported)


def test_the_nivelle_gains_ten_years_and_its_draws(reference_data):
    assert (
        api.import_river(reference_data / "ore-diapfc" / "Nivelle", "nivelle")["tables"]["draws"]
        == 810_000
    )
    pairs = river_pairs(load_river("Nivelle"))
    assert (pairs.years[0], pairs.years[-1], pairs.stock_unit) == (1984, 2023, "eggs_per_m2")


def test_next_years_edition(reference_data, tmp_path):
    folder = shutil.copytree(
        reference_data / "ore-diapfc/Oir", tmp_path / "Oir", copy_function=shutil.copyfile
    )
    for name in ("capt-MC.txt", "capt-R.txt"):
        with (folder / "adult/data" / name).open("a") as file:
            file.write("\n9 9 9 9 1 1 1 1\n" if "MC" in name else "\n1 1 1 1 0 0 0 0\n")
    api.import_river(folder, "Oir")
    assert load_river("Oir").table("trapping").query("year == 2025")["captured"].tolist() == [9] * 4


@pytest.mark.parametrize(
    ("file", "last_year"), [("Script_Openbugs/data.odc", 2015), ("script/data_model.R", 2023)]
)
def test_logrami_files(reference_data, file, last_year):
    api.import_river(reference_data / "logrami" / file, "Allier")
    river = load_river("Allier")
    assert river.last_year == last_year and "parameters" not in river.tables
    entry = river.table("counts").query("event == 'passed' and place == ''").set_index("year")
    assert entry.index.min() == 1997 and entry.query("minimum == 'yes'").index.tolist() == [2004]
    assert river.table("redds").query("zone == 'Amont de Poutès'")["year"].min() >= 1986
    assert river.table("stocking")["released"].min() > 2
