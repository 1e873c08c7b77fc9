import socket
import subprocess
import sys

import pytest

from salmon_core.cli.main import main

SUMMARY = ["q025", "q25", "median", "q75", "q975"]


def test_rivers(salar):
    rivers = salar("rivers")["rivers"]
    assert [river["name"] for river in rivers] == [
        "Allier",
        "Bresle",
        "Nivelle",
        "Oir",
        "Rod catch example (simulated)",
        "Scorff",
        "Simulated river",
    ]
    assert all(river["source"] for river in rivers)


@pytest.mark.parametrize("stage", ["adults", "smolts", "parr"])
def test_abundance_rows_hold_ordered_summaries(salar, stage):
    rows = salar("abundance", "scorff", "--stage", stage)["rows"]
    assert {row["group"] for row in rows} == (
        {"all", "1SW", "MSW"} if stage == "adults" else {"all"}
    )
    for row in rows:
        assert [row[key] for key in SUMMARY] == sorted(row[key] for key in SUMMARY)


def test_limit(salar):
    result = salar("limit", "nivelle", "--curve", "ricker", "--prior", "0.95", "--error", "iid")
    assert (result["n"], result["converged"]) == (24, True)
    assert result["limit_eggs"] == pytest.approx(result["conservation_limit"] * 56_575)
    assert list(result["parameters"]["alpha"]) == SUMMARY
    strict = salar("limit", "nivelle", "--risk", "0.02")
    assert strict["conservation_limit"] is None and strict["lowest_risk"] > 0.02


def test_project(salar):
    bare = salar("project", "ALLIER", "--stocking", 0, "--passage", 1, "--years", 12)
    named = salar("project", "allier", "--stocking", 0, "--passage", "poutes=1", "--years", 12)
    assert bare == named
    assert [row["year"] for row in bare["years"]] == list(range(2014, 2026))
    assert {"p_below", *SUMMARY} <= set(bare["years"][0])
    assert "2014" in bare["warnings"][0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("abundance Loire", "no river called"),
        ("abundance Bresle --stage parr", "no yearly numbers"),
        ("limit missing.csv", "no file at missing.csv"),
        ("limit Allier", "too few years of stock and recruits"),
        ("limit Nivelle --risk 25", "0.25 for 25%"),
        ("limit Nivelle --curve hockey", "beverton-holt, ricker"),
        ("limit Nivelle --alpha-range 2 1", "the lower first"),
        ("project Allier --stocking nan", "between 0 and 2"),
        ("project Allier --passage Hoover=1", "passage:Poutès"),
        ("project Allier --passage much", "needs a number"),
        ("project Oir --passage 1", "habitat_gain, smolt_loss"),
        ("project Allier --years 0", "between 1 and 100"),
        ("project Allier --survival 2 --lang fr", "doit être compris"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(salar, arguments, cause):
    assert cause in salar(*arguments.split(), status=2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("rivers", "Servanty"),
        ("abundance Oir --stage smolts", "Oir: about 1,5"),
        ("--lang fr abundance Oir --stage smolts", "environ 1\u202f5"),
        ("limit Nivelle", "eggs on 56,575 m²"),
        ("project Allier", "Under today's management"),
    ],
)
def test_answers_in_words(capsys, arguments, words):
    assert main(arguments.split()) == 0
    assert words in capsys.readouterr().out


def test_serve_refuses_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "another --host or --port" in capsys.readouterr().err


def test_a_cached_answer_never_loads_the_samplers():
    script = "import sys; from salmon_core import api; api.conservation_limit('Nivelle');"
    script += "print({'pymc', 'arviz', 'numba', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_a_lever_without_data_takes_a_labelled_assumption(salar):
    today = salar("project", "Oir")
    assert today["converged"] and "assumption" not in " ".join(today["warnings"])
    for flags, source in (
        (["--stocking", 20_000], "In published trials"),
        (["--passage", 1, "--set", "smolt_loss=0.3"], "your assumption"),
    ):
        changed = salar("project", "Oir", *flags)
        assert changed["median_returns"] > today["median_returns"]
        assert source in " ".join(changed["warnings"])
        assert changed["labels"] == ["Rests on an assumed figure"] and not today["labels"]
    assert "smolt_loss" in [lever["key"] for lever in salar("levers", "Oir")["levers"]]


def test_status_and_hindcast(salar):
    fitted, published = (salar("status", river)["indicators"] for river in ("Scorff", "Allier"))
    assert list(fitted) == ["population_level", "wild_renewal", "wild_share", "conservation"]
    assert (fitted["wild_share"]["value"], fitted["wild_share"]["verdict"]) == (
        pytest.approx(1),
        "met",
    )
    assert (published["population_level"]["value"], published["wild_share"]["verdict"]) == (
        684,
        "unknown",
    )
    years = salar("hindcast", "Scorff")["years"]
    assert [row["year"] for row in years] == list(range(2010, 2015))
    assert years[-1]["observed"] == pytest.approx(729 + 139, rel=0.01)
