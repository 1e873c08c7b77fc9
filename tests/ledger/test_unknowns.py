"""Blanks, conflicts and today's fishing, against arithmetic by hand."""

import re

import numpy as np
import pytest

from salmon_core import api
from salmon_core.common.paths import dashboard_root
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import ledger, stage_series, today
from salmon_core.ledger.wording import ledger_warnings
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from salmon_core.status.sums.answer import sums
from tests.builders import river_of

YEARS = range(2011, 2021)
COUNTER = "year,stage,event,fish,efficiency\n" + "".join(
    f"{y},adults,passed,1000,1\n" for y in YEARS
)
RATE = "assumption,likely\ncatch_rate,0.25"


def catches(usual, *last):
    rows = [usual] * (len(YEARS) - len(last)) + list(last)
    return "year,kept,released,rod_total\n" + "".join(
        f"{y},{x}\n" for y, x in zip(YEARS, rows, strict=True) if x
    )


def last(river, entry):
    return float(ledger(river).series(entry).medians()[-1])


@pytest.mark.parametrize(
    ("usual", "row", "kept"),
    [
        ("300,0,", "", 300),  # no row at all
        ("200,100,", ",100,", 200),  # the usual catch, less the fish released
        ("300,0,", ",320,", 0),  # all released: a new rule, and not twice the catch
        ("150,150,", ",,300", 150),  # a total that was not split
    ],
)
def test_beside_a_counter_a_blank_takes_the_usual_figure(usual, row, kept):
    river = river_of(counts=COUNTER, fishery=catches(usual, row))
    assert last(river, "kept") == pytest.approx(kept, abs=8)
    assert np.ptp(ledger(river).series("kept").draws[-1]) > 50
    assert ledger(river).catch_assumed == (2020,)


@pytest.mark.parametrize(
    ("usual", "row", "caught"),
    [("10,90,", ",90,", 100), ("90,10,", "90,,", 100), ("0,90,", ",90,", 90)],
)
def test_a_catch_alone_fills_a_blank_that_is_its_smaller_part(usual, row, caught):
    whole, blank = (river_of(fishery=catches(usual, x), assumptions=RATE) for x in (usual, row))
    assert last(blank, "run") == pytest.approx(last(whole, "run"), rel=0.02)
    assert ledger(blank).counted["all"][-1] == pytest.approx(caught)


@pytest.mark.parametrize(("usual", "row"), [("90,10,", ",10,"), ("10,90,", "10,,")])
def test_a_catch_alone_is_left_out_where_its_larger_part_is_blank(usual, row):
    book = ledger(river_of(fishery=catches(usual, row), assumptions=RATE))
    assert (book.years[-1], book.incomplete) == (2019, (2020,))


def test_no_kill_is_assumed_after_a_closure():
    fishery = "year,kept,rod_closed\n2011,300,no\n2012,,yes"
    river = river_of(counts=COUNTER, fishery=fishery)
    assert last(river, "spawners") == 1000 and today(river).fishing.catch_rate == 0


@pytest.mark.parametrize(("seen", "is_conflict"), [(950, False), (400, True)])
def test_two_counts_of_one_year_are_compared(seen, is_conflict):
    river = river_of(
        counts=f"{COUNTER}2020,adults,spawned,{seen},1", limits="year,limit_spawners\n2000,700"
    )
    status = river_status(river, stored_only)
    assert status.verdict == ("uncertain" if is_conflict else "above")
    assert status.attainment.summary["q025"] == pytest.approx((seen if is_conflict else 1000) / 700)
    said = "the counter gives 1,000 spawners, and a count of spawners gives 400"
    assert (said in " ".join(ledger_warnings(river))) == is_conflict


def test_an_estimate_of_spawners_keeps_its_counter_as_the_run():
    river = river_of(
        counts=COUNTER, estimates="year,stage,median\n2019,spawners,900\n2020,spawners,300"
    )
    assert [stage_series(river, x).medians()[-2] for x in ("adults", "spawners")] == [1000, 900]
    assert [x.year for x in ledger(river).conflicts] == [2020]


def test_a_total_that_does_not_add_up_is_shown():
    river = river_of(fishery=catches("60,40,100", "10,40,100"), assumptions=RATE)
    assert "a total of 100 for parts that make 50" in ledger_warnings(river)[0]


def test_days_fished_carry_a_learned_rate_through_a_fall_in_effort():
    days = np.linspace(1000, 400, 20)
    rows = "".join(
        f"{2000 + n},{1000 * -np.expm1(-0.0004 * x):.0f},{x:.0f}\n" for n, x in enumerate(days)
    )
    counts = "year,stage,event,fish,efficiency\n" + "".join(
        f"{2000 + n},adults,passed,1000,1\n" for n in range(6)
    )
    river = river_of(fishery=f"year,kept,rod_days\n{rows}", counts=counts)
    assert last(river, "run") == pytest.approx(1000, rel=0.03)


def test_the_user_corrects_todays_fishing_for_the_forecast_and_the_levers(tmp_path, open_page):
    app = open_page("next_season", river="Scorff")
    field = [x for x in app.text_input if x.label == "Several sea winters (%)"][-1]
    field.set_value("100")
    next(x for x in app.button if x.label == "Save").click().run()
    fishing = api.forecast("Scorff")["todays_fishing"]
    assert fishing["corrected"] and fishing["by_age"]["MSW"]["release"] == pytest.approx(
        1, abs=0.02
    )
    levers = {x["key"]: x["default"] for x in api.levers("Scorff")["levers"]}
    assert (levers["catch_rate"], levers["release"]) == (fishing["catch_rate"], fishing["release"])
    app = open_page("next_season", river="Scorff")
    [x for x in app.text_input if x.label == "Several sea winters (%)"][-1].set_value("")
    next(x for x in app.button if x.label == "Save").click().run()
    assert not api.forecast("Scorff")["todays_fishing"]["corrected"]


def calculator(steps):
    """Follows the signs down each column, as a manager would. Yields each result beside its own."""
    running = {}
    for step in steps:
        if not step.by_class:
            total = sum(running.values())
            running = {"": total / step.total} if step.sign == "÷" else running
            yield from [(total, step.total)] * (step.sign == "=")
        elif step.sign == "=":
            yield sum(running.values()), step.total
        else:
            act = {"+": np.add, "−": np.subtract, "×": np.multiply, "÷": np.divide}.get(step.sign)
            running = {
                x: act(running[x], value) if act else value for x, value in step.by_class.items()
            }


@pytest.mark.parametrize(
    "tables",
    [
        {"counts": COUNTER.replace(",1\n", ",\n"), "fishery": catches("200,100,", "")},
        {
            "counts": COUNTER + "2020,adults,broodstock,20,\n2020,adults,catch_below,50,",
            "fishery": catches("100,100,"),
            "assumptions": "assumption,low,likely,high\ndeclared_share,0.6,0.8,0.9",
        },
        {
            "fishery": catches("90,60,"),
            "assumptions": "assumption,low,likely,high\ncatch_rate,0.2,0.3,0.45",
        },
        {"fishery": catches("90,60,")},
        {"redds": "year,redds,share_surveyed\n2020,150,0.5", "fishery": catches("40,0,")},
        {
            "fishery": "year,group,kept,kept_kg,catch_rate\n2020,small,80,160,0.4\n"
            "2020,medium,40,200,0.3"
        },
        "Rod catch example (simulated)",
        "Scorff",
        "Nivelle",
    ],
)
def test_a_calculator_reaches_the_verdicts_figure(tables):
    limits = {"limits": "year,limit_eggs\n2000,1000000"}
    river = load_river(tables) if isinstance(tables, str) else river_of(**tables, **limits)
    status = river_status(river, stored_only)
    steps = sums(status).steps
    reached, shown = np.transpose(list(calculator(steps)))
    assert reached == pytest.approx(shown, rel=0.015)
    assert shown[-1] == status.attainment.summary["median"]


def test_the_command_and_the_page_give_the_sum(salar, open_page):
    found = salar("ledger", "Scorff", "--year", 2010)
    year = next(x for x in found["years"] if x["year"] == 2010)
    assert year["killed"]["median"] == 58 + 3 and found["by_age"]["MSW"][0]["kept"]["median"] == 20
    assert (
        found["steps"][-1]["total"]
        == salar("status", "Scorff")["years"][-5]["attainment"]["median"]
    )
    assert "no numbers of adults for 1900" in salar("ledger", "Scorff", "--year", 1900, status=2)
    app = open_page("river", river="Scorff", year="2010")
    app.session_state["fold_sums"] = True
    table = app.run().table[0].value
    assert table["Total"].iloc[-1].replace("\\", "") == f"{found['steps'][-1]['total']:.0%}"


def test_only_the_ledger_reads_the_tables_of_kills_and_fecundity():
    """The surveys' models read their own fishery, and the other two store and describe it."""
    reads = re.compile(r"""(table|records)\("(fishery|fecundity|assumptions)"\)""")
    root = dashboard_root() / "salmon_core"
    readers = {
        x.relative_to(root).parts[0] for x in root.rglob("*.py") if reads.search(x.read_text())
    }
    assert readers == {"ledger", "abundance", "rivers"}


@pytest.mark.parametrize("event", ["broodstock", "removed"])
@pytest.mark.parametrize(
    ("fish", "usual"), [([100] * 9, 100), ([100] * 8 + [0], 0), ([100] * 7, 0), ([], 0)]
)
def test_a_blank_removal_is_the_usual_one_until_it_has_ended(event, fish, usual):
    rows = "".join(f"{y},adults,{event},{n},\n" for y, n in zip(YEARS, fish, strict=False))
    river = river_of(counts=COUNTER + rows)
    assert last(river, "spawners") == pytest.approx(1000 - usual, abs=1)
    assert (np.ptp(ledger(river).series("spawners").draws[-1]) > 50) == bool(usual)
    assert ("removal is blank in 2020" in " ".join(ledger_warnings(river))) == bool(usual)


def test_todays_fishing_is_that_of_the_ledger():
    river = river_of(fishery=catches("120,90,"))
    fishing, run = today(river).fishing, last(river, "run")
    assert fishing.caught == pytest.approx(0.269, abs=0.005)
    assert fishing.killed * run == pytest.approx(last(river, "killed"), rel=0.02)


def test_a_calculator_follows_two_lopsided_ranges():
    river = river_of(
        counts="year,stage,event,fish\n2020,adults,passed,599",
        seasons="year,series,finished,days_counted_low,days_counted,days_counted_high\n"
        "2020,counter,yes,0.56,0.756,0.9",
    )
    count, seen, days, gap, run = (
        x.by_class["all"] for x in sums(river_status(river, stored_only)).steps[:5]
    )
    assert count / seen / days + gap == pytest.approx(run) == last(river, "run")
