"""What holds exactly on every river of the operating model."""

import csv
from io import StringIO

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from salmon_core import api
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import forecast
from salmon_core.ledger import ledger
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from tests.builders import assert_same_tables
from trials.asking import read
from trials.kinds import draw_river
from trials.world.records import as_csv

SEEDS = st.integers(0, 10**6)
FEW = settings(max_examples=12)


def rows_of(text):
    return list(csv.DictReader(StringIO(text)))


def with_assumptions(files, **values):
    rows = [x for x in rows_of(files["assumptions"]) if x["assumption"] not in values]
    rows += [{"assumption": name, "group": "all", "likely": x} for name, x in values.items()]
    return files | {"assumptions": as_csv(rows)}


@FEW
@given(SEEDS)
def test_the_operating_model_loses_no_fish(seed):
    for year in draw_river({}, seed).truth.values():
        for x in year.adults:
            assert x.run == x.spawners + x.kept + x.release_deaths + x.broodstock + x.removed


@FEW
@given(SEEDS, st.sampled_from(["catch", "counter", "redds", "spawners", "adults"]))
def test_the_run_is_the_spawners_and_every_removal(seed, evidence):
    book = ledger(read(draw_river({"evidence": evidence, "adults": [600, 6000]}, seed).files()))
    assert book.fish
    for fish in book.fish.values():
        removed = fish.kept + fish.release_deaths + fish.other_removals + fish.broodstock
        assert np.allclose(fish.run, fish.spawners + removed, rtol=1e-4, atol=0.01)


@FEW
@given(SEEDS)
def test_a_perfect_counter_is_an_estimate(seed):
    simulated = draw_river({"evidence": "counter", "juveniles": [()], "adults": [600]}, seed)
    counted = with_assumptions(simulated.files(), counter_efficiency=1, caught_below_counter=0)
    rows = rows_of(counted["counts"])
    runs = [
        {"year": x["year"], "stage": "adults", "group": x["group"], "median": x["fish"]}
        for x in rows
        if x["event"] == "passed"
    ]
    others = [x for x in rows if x["event"] != "passed"]
    estimated = {name: text for name, text in counted.items() if name != "counts"}
    estimated |= {"estimates": as_csv(runs)} | ({"counts": as_csv(others)} if others else {})
    first, second = (river_status(read(x), stored_only) for x in (counted, estimated))
    assert first.p_above == pytest.approx(second.p_above, abs=0.002)
    first, second = (forecast(read(x), stored_only, 1) for x in (counted, estimated))
    assert first.run.summary.to_numpy() == pytest.approx(second.run.summary.to_numpy(), rel=1e-3)
    assert first.spare_catch == pytest.approx(second.spare_catch, abs=1)


@pytest.mark.parametrize(
    ("evidence", "name", "more_eggs", "fewer_eggs"),
    [
        ("catch", "catch_rate", 0.2, 0.3),
        ("catch", "declared_share", 0.7, 0.9),
        ("counter", "counter_efficiency", 0.6, 0.8),
        ("counter", "caught_below_counter", 0.8, 0.2),
        ("counter", "declared_share", 1, 0.7),
        ("counter", "release_deaths", 0.02, 0.5),
        ("redds", "redds_per_female", 1, 2),
        ("adults", "female_share", 0.6, 0.4),
        ("adults", "eggs_per_female", 5000, 3000),
    ],
)
@settings(max_examples=3)
@given(seed=SEEDS)
def test_an_assumption_moves_every_answer_its_way(seed, evidence, name, more_eggs, fewer_eggs):
    traits = {"evidence": evidence, "limit": "eggs", "adults": 2000, "fishery": "steady"}
    simulated = draw_river(traits | {"flaw": "none"}, seed)
    assume(simulated.truth[2025].total("released") > 5)
    answers = []
    for value in (more_eggs, fewer_eggs):
        river = read(with_assumptions(simulated.files(), **{name: value}))
        coming = forecast(river, stored_only, 1)
        season = coming.seasons[0]
        ahead = np.median(season.today.stock(season.run, coming.fishing) / season.limit)
        answers.append((river_status(river, stored_only).attainment.summary["median"], ahead))
    assert answers[0][0] > answers[1][0] and answers[0][1] > answers[1][1]


def test_the_trials_read_what_an_import_would(tmp_path):
    files = draw_river({"evidence": "changing", "stocking": "steady"}, 1).files()
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)
    api.import_river(tmp_path, "Simulated")
    assert_same_tables(load_river("Simulated"), read(files))
