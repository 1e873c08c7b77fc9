"""The outlook against brute force, a cut file, the ledger and sums done by hand."""

from datetime import date, timedelta
from functools import cache
from io import StringIO

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from salmon_core import api
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.forecast.answer import forecast
from salmon_core.language.doubts import weightiest_first
from salmon_core.ledger import ledger
from salmon_core.rivers.store.merge import merge
from salmon_core.season.answer import NoOutlook, SeasonQuestion, outlook, so_far_rows
from salmon_core.season.section import season_section
from salmon_core.season.update import Student, season_total
from salmon_core.season.wording import outlook_warnings
from tests.rivers.reading.reading import read
from tests.season.rivers import imported
from trials.example import example_files

ON = date(2020, 7, 15)
EXACT = "assumption,likely\ncounter_efficiency,1\nrelease_deaths,0.1\n"
LIMIT = "year,limit_spawners\n2000,500\n"


def asked(river, on=ON, **more):
    return outlook(river, stored_only, SeasonQuestion(on, **more))


def weekly(years=range(2010, 2021), until=ON):
    """A counter's log from May to September, and rods that take a fifth of each week's fish."""
    random, rows = np.random.default_rng(1), []
    for year in years:
        shape = stats.norm.pdf(np.arange(22), 10 + random.normal(0, 0.7), 3.5)
        for week, fish in enumerate(random.poisson(600 * random.lognormal(0, 0.3) * shape)):
            if (day := date(year, 4, 30) + timedelta(7 * week)) + timedelta(6) <= until:
                water = 22 if 9 <= week <= 12 else 15
                values = {"passed": fish, "kept": fish // 10, "released": fish // 10}
                rows += [(day, 7, *x) for x in (values | {"temperature": water}).items()]
    return pd.DataFrame(rows, columns=["date", "days", "measure", "value"])


def river_with(rows, **more):
    return imported(dated=rows.to_csv(index=False), assumptions=EXACT, limits=LIMIT, **more)


@cache
def plain():
    return river_with(weekly())


def test_the_update_is_bayes_rule():
    """Seasons drawn from the two densities, kept where their count is the one seen."""
    random = np.random.default_rng(0)
    totals = np.expm1(6 + 0.4 * random.standard_t(5, 2_000_000))
    odds = np.exp(-0.3 + 0.5 * random.standard_t(10, len(totals)))
    counts = (totals + 1) * odds / (1 + odds) - 0.5
    levels = np.array([0.05, 0.5, 0.95])
    found = season_total(100, Student(6, 0.4, 5), Student(-0.3, 0.5, 10), levels)
    assert found == pytest.approx(np.quantile(totals[abs(counts - 100) < 1], levels), rel=0.02)


def test_a_date_uses_nothing_later():
    files = example_files()
    cut = {}
    for name, text in files.items():
        rows = pd.read_csv(StringIO(text))
        if name == "dated":
            ends = pd.to_datetime(rows["date"]) + pd.to_timedelta(rows["days"] - 1, "D")
            rows = rows[ends <= pd.Timestamp(ON)]
        elif "year" in rows:
            rows = rows[rows["year"] < ON.year]
        if len(rows):
            cut[name] = rows.to_csv(index=False)
    whole, known = (asked(imported(**x)) for x in (files, cut))
    for name in ("so_far", "run", "p_above", "rules", "trigger", "skill", "warm_water"):
        assert getattr(whole, name) == getattr(known, name) is not None
    assert whole.runs.keys() == {"1SW", "MSW"}


def test_it_starts_at_the_forecast_and_ends_at_the_ledger():
    river = river_with(weekly(until=date(2020, 5, 6)))
    early, before = asked(river, date(2020, 5, 6)), forecast(river, stored_only).yearly.iloc[0]
    assert early.is_too_early
    assert "too early" in season_section(early).caveat
    assert early.run == pytest.approx(dict(before[[*early.run]]), rel=0.04)
    river = river_with(weekly(until=date(2020, 12, 1)))
    late = asked(river, date(2020, 12, 1), warm=30)
    run, killed = (ledger(river).series(x).medians()[-1] for x in ("run", "killed"))
    assert late.run["median"] == pytest.approx(run, rel=0.01)
    assert late.killed == pytest.approx(killed, abs=1)


def test_kills_quota_and_warm_water_by_hand():
    rows = weekly()[lambda x: x["date"] >= date(2020, 1, 1)].pivot(
        index="date", columns="measure", values="value"
    )
    is_warm = rows["temperature"] > 20
    killed = rows["kept"] + rows["released"] * np.where(is_warm, 0.22, 0.1)
    found = asked(plain(), quota=50)
    assert found.so_far == pytest.approx(rows["passed"].sum())
    assert found.killed == pytest.approx(killed.sum())
    assert found.quota_left == 50 - round(killed.sum())
    assert found.warm_water.killed == pytest.approx(killed[is_warm].sum())
    assert found.warm_water.days == 14
    assert found.warm_water.days_ahead == pytest.approx(14, abs=1)  # 2020 is a leap year


def test_stricter_and_earlier_rules_save_more():
    found = asked(plain())
    now, later = (
        {x.name: x for x in own.rules} for own in (found, asked(plain(), start=date(2020, 8, 10)))
    )
    assert now["as_today"].p_above == found.p_above < now["closed"].p_above
    assert 0 < later["closed"].saved < now["catch_and_release"].saved < now["closed"].saved
    assert now["closed"].killed == pytest.approx(found.killed)
    assert now["close_warm"].saved > 0
    assert "close_warm" not in later


def test_the_trigger_is_where_the_later_outlook_turns():
    day, rows = date(2020, 7, 29), weekly()
    found = asked(plain(), trigger_on=day)
    chances = []
    for more in (-3, 0):
        row = [ON + timedelta(1), 14, "passed", found.trigger.fish - round(found.so_far) + more]
        rows.loc[10**6] = row
        chances.append(asked(river_with(rows), day).p_above)
    assert chances[0] < 0.75 <= chances[1]


def test_an_outage_is_no_zero():
    rows = weekly().astype({"value": float})
    out = (rows["measure"] == "passed") & rows["date"].between(date(2020, 6, 15), date(2020, 7, 5))
    blank, zero = (
        asked(river_with(rows.assign(value=rows["value"].mask(out, x)))) for x in (np.nan, 0)
    )
    whole = asked(plain()).run
    assert blank.count.days_missed == 21
    assert blank.run["median"] == pytest.approx(whole["median"], rel=0.15)
    assert zero.run["median"] < 0.8 * whole["median"]
    assert blank.run["q975"] / blank.run["q025"] > whole["q975"] / whole["q025"]


def test_a_young_river_needs_its_timing_and_says_so():
    rows = weekly([2020])
    with pytest.raises(NoOutlook, match="usual timing"):
        asked(river_with(rows))
    found = asked(river_with(rows, settings="setting,value\nusual_timing,06-10 07-15 08-15\n"))
    assert found.run["median"] == pytest.approx(2 * found.so_far, rel=0.1)
    assert "Timing given, not measured" in season_section(found).labels


def test_an_estimate_by_date_and_a_perfect_counter_agree():
    found, counted = asked(river_with(weekly().replace("passed", "estimate"))), asked(plain())
    assert found.run == pytest.approx(counted.run, rel=0.01)
    assert found.p_above == pytest.approx(counted.p_above, abs=0.01)


def test_a_trap_is_scaled_by_its_past_seasons():
    rows = weekly()
    runs = (
        rows.query("measure == 'passed'")["value"].groupby(rows["date"].map(lambda x: x.year)).sum()
    )
    estimates = "year,stage,median\n" + "".join(
        f"{y},adults,{4 * n}\n" for y, n in runs[:-1].items()
    )
    found = asked(river_with(rows.replace("passed", "captured"), estimates=estimates))
    assert found.run["median"] == pytest.approx(4 * asked(plain()).run["median"], rel=0.03)


def test_a_rod_catch_alone_rests_on_its_default_rate():
    found = asked(river_with(weekly().query("measure != 'passed'")))
    assert found.series == "catch"
    assert "Default catch rate" in season_section(found).labels
    assert found.run["q975"] > 5 * found.run["q025"]


def test_old_data_and_a_silent_counter_are_the_warning():
    assert "after 15\u00a0July" in season_section(asked(plain(), date(2020, 8, 20))).caveat
    rows = weekly()
    rows.loc[(rows["date"] > date(2020, 6, 20)) & (rows["measure"] == "passed"), "value"] = 0
    assert "No fish in the last 21 days" in season_section(asked(river_with(rows))).caveat


def test_a_typed_total_adds_only_its_new_fish():
    so_far = asked(plain()).so_far
    (row,) = so_far_rows(plain(), "counter", date(2020, 7, 20), so_far + 30)["dated"]
    assert (row["date"], row["days"], row["value"]) == ("2020-07-16", 5, pytest.approx(30))
    for day, total in ((ON, so_far + 1), (date(2020, 7, 20), so_far - 1)):
        with pytest.raises(InputError, match="on record to 15"):
            so_far_rows(plain(), "counter", day, total)


@pytest.mark.parametrize(
    ("river", "on", "words"),
    [
        ("Simulated river", "1990-07-01", "no dated count or catch for 1990"),
        ("Simulated river", "2020-01-02", "Nothing of the 2020 season"),
        ("Scorff", None, "has none"),
    ],
)
def test_no_data_give_an_answer_and_no_number(river, on, words):
    found = api.season(river, on)
    assert words in found["answer"]
    assert (found["run"], found["so_far"], found["p_above"], found["rules"]) == (None,) * 3 + ([],)


def test_the_adopted_quota_is_counted_against(tmp_path):
    (path := tmp_path / "rules.csv").write_text("year,rule,quota\n2020,quota,3")
    api.import_river(path, "Simulated river")
    found = api.season("Simulated river", on=ON)
    assert found["quota_left"] == 3 - round(found["killed"]) < 0
    assert "more than the quota" in found["warnings"][0]


def test_the_command(salar):
    found = salar("season", "Simulated river", "--on", "2020-07-15", "--quota", "80")
    assert found == api.season("Simulated river", on=ON, quota=80)
    assert found["so_far"] < found["total"]["q025"] < found["run"]["median"]
    assert "not a date" in salar("season", "Simulated river", "--on", "15/07", status=2)
    with pytest.raises(InputError, match="from 2020-07-15 on"):
        api.season("Simulated river", ON, start="2020-07-01")


@pytest.mark.parametrize(("header", "word"), [("Counter", "counted"), ("Rod catch", "caught")])
def test_a_yearly_figure_that_contradicts_the_dated_rows_is_the_first_warning(header, word):
    river = river_with(weekly(), seasons="year,finished\n2020,no\n")
    assert not asked(river).conflicts
    river = merge(river, read(f"Year,{header}\n2020,7000")).river
    first = weightiest_first(outlook_warnings(asked(river)))[0]
    rows = weekly().query("date >= @date(2020, 1, 1)").groupby("measure")["value"].sum()
    dated = rows["passed"] if header == "Counter" else rows["kept"] + rows["released"]
    assert f"7,000 fish {word}, but the dated rows add up to {dated}." in first
    assert not asked(river, date(2020, 7, 1)).conflicts
