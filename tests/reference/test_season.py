"""The outlook on Vichy's daily counts, against “the same as the last five years”."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.season.answer import SeasonQuestion, outlook
from salmon_core.season.update import Student, season_total, usual_odds
from tests.season.rivers import imported

pytestmark = pytest.mark.reference
LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])


@pytest.fixture
def counts(reference_data):
    if not (path := reference_data / "vichy" / "daily.csv").exists():
        pytest.skip("SALAR_REFERENCE_DATA has no vichy/daily.csv")
    return pd.read_csv(path, parse_dates=["date"]).groupby("date")["salmon"].sum()


def baseline(counts, year):
    logs = np.log1p(counts.groupby(counts.index.year).sum().loc[year - 5 : year - 1])
    return logs.mean(), logs.std() * np.sqrt(1.2)


def loss(logs, total):
    miss = np.log1p(total) - logs
    return np.maximum(LEVELS * miss, (LEVELS - 1) * miss).mean()


def test_the_check_value(counts):
    seen, unseen = (
        counts.where(days, 0).groupby(counts.index.year).sum()
        for days in (counts.index.dayofyear <= 120, counts.index.dayofyear > 120)
    )
    odds = usual_odds(seen.loc[:2009].to_numpy(), unseen.loc[:2009].to_numpy())
    found = season_total(seen[2010], Student(*baseline(counts, 2010), 4), odds, LEVELS[::2])
    print(found)
    assert seen[2010] == 134
    assert found == pytest.approx([170, 293, 632], rel=0.01)


@pytest.mark.parametrize(("day", "most"), [(95, 0.95), (115, 0.42), (129, 0.25)])
def test_the_outlook_beats_the_baseline(counts, day, most):
    rows = pd.DataFrame({"measure": "passed", "direction": np.where(counts < 0, "down", "up")})
    river = imported(
        dated=rows.assign(date=counts.index.date, value=counts.abs().to_numpy()).to_csv(
            index=False
        ),
        assumptions="assumption,likely\ncounter_efficiency,1\n",
    )
    losses, covered = np.zeros(2), 0
    for year in range(2003, 2013):
        question = SeasonQuestion(date(year, 1, 1) + timedelta(day - 1))
        run, total = outlook(river, stored_only, question).run, counts[str(year)].sum()
        usual = stats.t.ppf(LEVELS, 4, *baseline(counts, year))
        losses += loss(np.log1p([*run.values()]), total), loss(usual, total)
        covered += run["q025"] <= total <= run["q975"]
    print(f"day {day}: {losses[0] / losses[1]:.3f} of the baseline, {covered} of 10 covered")
    assert losses[0] / losses[1] <= most
