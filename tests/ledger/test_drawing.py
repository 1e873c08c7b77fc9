"""Spawners from a catch or a count. The check values come from 2,000,000 independent draws."""

import numpy as np
import pytest
from scipy.stats import nbinom

from salmon_core import api
from salmon_core.abundance.estimates import stage_table
from salmon_core.common.series import shuffled_scores
from salmon_core.ledger import ledger, stage_series, today
from salmon_core.ledger.drawing import missed
from salmon_core.ledger.wording import ledger_warnings
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.rivers.reading.problems import DataError
from tests.builders import river_of

RATES = "catch_rate_low,catch_rate,catch_rate_high"
MANY = 10_000  # times as many fish, so that sampling noise vanishes


def ends(river, stage, group="all", at=-1):
    return np.quantile(stage_series(river, stage, group).draws[at], [0.025, 0.5, 0.975])


def medians(river, stage, group="all"):
    return stage_series(river, stage, group).medians().tolist()


def assuming(*rows):
    return "\n".join(["assumption,group,low,likely,high", *rows])


@pytest.mark.parametrize(
    ("released", "run", "spawners"),
    [(0, [143, 192, 267], [83, 132, 207]), (100, [362, 491, 691], [294, 423, 623])],
)
def test_the_check_values_of_a_catch(released, run, spawners):
    row = f"2020,{60 * MANY},{released * MANY},0.2,0.3,0.45"
    river = river_of(fishery=f"year,kept,released,{RATES}\n{row}")
    assert ends(river, "adults") / MANY == pytest.approx(run, rel=0.012)
    assert ends(river, "spawners") / MANY == pytest.approx(spawners, rel=0.015)
    fishing = today(river).fishing
    assert fishing.catch_rate == 0.31  # the triangle's median, 0.313, in whole per cent
    assert fishing.killed == pytest.approx(1 - spawners[1] / run[1], abs=0.005)


def test_the_check_values_of_a_counter():
    river = river_of(
        counts=f"year,stage,event,fish\n2020,adults,passed,{400 * MANY}",
        assumptions=assuming("counter_efficiency,all,0.7,0.85,0.95"),
    )
    assert ends(river, "adults") / MANY == pytest.approx([432, 478, 548], rel=0.005)


@pytest.mark.parametrize(("seen", "share"), [(0, 0.3), (3, 0.1), (60, 0.3), (400, 0.85)])
def test_the_fish_not_seen_are_negative_binomial(seen, share):
    draws, chances = missed(seen, share, shuffled_scores("any")), [0.025, 0.5, 0.975]
    exact = nbinom.ppf(chances, seen + 0.5, share)
    assert np.quantile(draws, chances) == pytest.approx(exact, rel=0.02, abs=1)


def test_a_catch_of_nothing_is_a_small_run_and_a_closed_season_is_no_year():
    river = river_of(
        fishery="year,kept,rod_closed\n2019,0,no\n2020,0,yes",
        assumptions=assuming("catch_rate,all,0.2,0.3,0.45"),
    )
    assert stage_series(river, "adults").years.tolist() == [2019]
    assert ends(river, "adults")[1] < 2 < 5 < ends(river, "adults")[2]


def test_the_evidence_may_change_between_years():
    river = river_of(
        fishery=f"year,kept\n2001,{30 * MANY}\n2002,{30 * MANY}\n2003,{30 * MANY}\n2004,0",
        counts="year,stage,event,fish,efficiency\n"
        f"2002,adults,passed,{160 * MANY},0.8\n2002,adults,catch_below,{5 * MANY},\n"
        f"2002,adults,broodstock,{10 * MANY},\n2003,adults,spawned,{50 * MANY},0.5",
        redds=f"year,redds,share_surveyed\n2004,{30 * MANY},0.5",
        assumptions=assuming(
            "catch_rate,all,,0.25,", "redds_per_female,all,,2,", "female_share,all,,0.6,"
        ),
    )
    assert np.divide(medians(river, "adults"), MANY) == pytest.approx([120, 205, 130, 50], rel=1e-3)
    assert np.divide(medians(river, "spawners"), MANY) == pytest.approx(
        [90, 160, 100, 50], rel=1e-3
    )
    bases = stage_table(river, "adults")["basis"].tolist()
    assert bases == ["from_catch", "from_counter", "from_spawners", "from_redds"]


def test_weight_classes_kilograms_and_undeclared_fish():
    river = river_of(
        fishery="year,group,kept,kept_kg,catch_rate\n"
        f"2020,small,,{80 * MANY},0.5\n2020,medium,{20 * MANY},,0.4\n2020,large,{4 * MANY},,0.2",
        assumptions=assuming("weight_kg,small,,2,", "declared_share,all,,0.8,"),
    )
    found = [medians(river, "adults", group)[0] / MANY for group in ("1SW", "MSW", "all")]
    assert found == pytest.approx([100, 87.5, 187.5], rel=1e-3)


@pytest.mark.parametrize(
    "rows",
    [
        "kept,released\n2020,1SW,60,\n2020,MSW,20,\n2020,all,,40",
        "rod_total,released\n2020,1SW,90,\n2020,MSW,30,\n2020,all,,40",
        "rod_total,kept\n2020,1SW,90,60\n2020,MSW,30,20\n2020,all,120,80",
        "kept,released,rod_total\n2020,1SW,60,30,\n2020,MSW,20,10,\n2020,all,,,120",
        "kept,released_kg\n2020,1SW,60,60\n2020,MSW,20,20",
    ],
)
def test_one_catch_written_in_other_ways(rows):
    rates = assuming("catch_rate,all,,0.3,", "weight_kg,all,,2,")
    plain, other = (
        river_of(fishery=f"year,group,{text}", assumptions=rates)
        for text in ("kept,released\n2020,1SW,60,30\n2020,MSW,20,10", rows)
    )
    for group in ("all", "MSW"):
        assert medians(other, "spawners", group) == pytest.approx(medians(plain, "spawners", group))


def test_a_blank_class_is_not_a_zero_unless_the_total_says_so():
    rows = "2019,1SW,9\n2019,MSW,3\n2020,1SW,7\n2021,1SW,5\n2021,all,5"
    river = river_of(fishery=f"year,group,kept\n{rows}")
    assert stage_series(river, "adults", "MSW").years.tolist() == [2019, 2021]
    assert "blank: 2020" in ledger_warnings(river)[0]


def test_without_a_rate_the_default_is_wide_and_says_so():
    river = river_of(fishery="year,rod_total\n2020,1000")
    rates = 1000 / ends(river, "adults")
    assert rates == pytest.approx([0.796, 0.269, 0.034], rel=0.1)  # logit −1 ± 1.96 × 1.204
    assert "A local rate would sharpen" in ledger_warnings(river)[0]


def test_counted_years_teach_the_rate_and_its_intervals_hold():
    random, inside, widths = np.random.default_rng(4), [], []
    for _river in range(30):
        runs = random.integers(300, 900, 16)
        rates = 1 / (1 + np.exp(-random.normal(random.normal(-1.5, 0.5), 0.3, 16)))
        catches = "".join(f"{2000 + n},{x}\n" for n, x in enumerate(random.binomial(runs, rates)))
        counts = "".join(f"{2000 + n},adults,passed,{x}\n" for n, x in enumerate(runs[:8]))
        river = river_of(fishery=f"year,kept\n{catches}", counts=f"year,stage,event,fish\n{counts}")
        later = stage_series(river, "adults").summary().iloc[8:]
        inside += list((later["q25"] < runs[8:]) & (runs[8:] < later["q75"]))
        widths += list(later["q975"] / later["q025"])
    assert 0.45 < np.mean(inside) < 0.72
    assert np.median(widths) < 6  # the default's is over 20
    assert [x.source for x in ledger(river).used[2015] if x.name == "catch_rate"] == ["learned"]


def test_an_assumed_rate_is_wrong_in_much_the_same_way_every_year():
    rows = "".join(f"{2000 + n},{MANY},0.2,0.3,0.45\n" for n in range(10))
    draws = stage_series(river_of(fishery=f"year,kept,{RATES}\n{rows}"), "adults").draws
    assert draws.mean(axis=0).std() > 0.85 * draws[0].std()


def test_an_estimate_comes_before_a_catch():
    river = river_of(estimates="year,stage,median\n2020,adults,500", fishery="year,kept\n2020,9")
    assert medians(river, "adults") == [500] and not ledger_warnings(river)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("year,kept,catch_rate\n2020,5,0", "cannot be 0"),
        ("year,kept,catch_rate\n2020,5,1.4", "1"),
        (f"year,kept,{RATES}\n2020,5,0.5,0.3,0.2", "must not decrease"),
        ("Year,Counter,Efficiency\n2020,5,0", "cannot be 0"),
        ("assumption,likely\ncatch_rate,30", "over 1"),
        (
            "Year,Counter,Kept\n2020,100,150",
            r"more fish were killed \(150\) than were counted \(100\)",
        ),
    ],
)
def test_the_impossible_is_refused_and_nothing_is_stored(tmp_path, text, cause):
    (path := tmp_path / "a.csv").write_text(text)
    with pytest.raises(DataError, match=cause):
        api.import_river(path, "Oir")
    assert len(api.versions("Oir")["versions"]) == 1


def test_a_life_cycle_allows_for_the_fish_that_a_counter_misses():
    years = range(2000, 2020)
    tables = {
        "counts": "year,stage,event,fish\n" + "".join(f"{y},adults,passed,400\n" for y in years),
        "estimates": "year,stage,median\n" + "".join(f"{y},parr,9000\n" for y in years),
    }
    rates = assuming("counter_efficiency,all,0.7,0.8,0.9")
    assert river_inputs(river_of(**tables)).observed_returns()[-1] == 400
    returns = river_inputs(river_of(**tables, assumptions=rates)).observed_returns()
    assert returns[-1] == pytest.approx(500, rel=0.01)
