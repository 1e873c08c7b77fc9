"""The forecast against “the same as the last five years”, scored here from the files alone."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from salmon_core.forecast.chain import Chain

pytestmark = pytest.mark.reference
LEVELS = np.array([0.025, 0.25, 0.5, 0.75, 0.975])
FRENCH_HEADERS = {
    "parr": ("Tacon", "Parr"),
    "smolts": ("Smolts",),
    "1SW": ("1HM (ret", "1SW (tot", "1HM"),
    "MSW": ("PHM (ret", "MSW (tot", "PHM"),
}


def french(folder):
    for path in sorted(folder.glob("ore-diapfc/*/Bilan_*.csv")):
        table = pd.read_csv(path, index_col=0)
        yield pd.DataFrame(
            {
                name: next(table[x] for start in starts for x in table if x.startswith(start))
                for name, starts in FRENCH_HEADERS.items()
            }
        )


def norwegian(folder):
    for path in sorted(folder.glob("norway/data/vassdrag/*.csv")):
        yield pd.read_csv(path, sep=";", index_col="Aar", encoding="utf-8-sig")


def by_age(weight_classes, years):
    return pd.DataFrame(
        {"1SW": weight_classes[:, 0], "MSW": weight_classes[:, 1:].sum(axis=1)}, years
    )


def counted(folder):
    for table in norwegian(folder):
        seen = table.filter(regex="^Probs_.*_med$").replace(0, np.nan).to_numpy(float)
        runs = by_age(
            table.filter(regex="^Obs_laks_ant_").to_numpy(float) / seen, table.index
        ).dropna()
        if len(runs) >= 15:
            yield runs


def catches(folder):
    """Rod catches of over 20 fish in every year, standing in for runs."""
    for table in norwegian(folder):
        fish = sum(
            table.filter(regex=f"^{x}_ant_").fillna(0).to_numpy(float) for x in ("Laks", "Gjen")
        )
        if (fish.sum(axis=1) > 20).all():
            yield by_age(fish, table.index)


def small_catches(folder):
    return (table for table in catches(folder) if table.sum(axis=1).median() <= 200)


def earlier_catches(folder):
    """Scored on 2003-2012, on which no setting of the model was chosen."""
    return (table.loc[:2012] for table in catches(folder))


def earlier_totals(folder):
    return (table.sum(axis=1).to_frame("all") for table in earlier_catches(folder))


def score(tables, ahead):
    rows = []
    for table in tables:
        table = table if "all" in table else table.assign(all=table["1SW"] + table["MSW"])
        runs = Chain.of(table).runs
        for year, came in runs.iloc[-10:].items():
            if len(recent := runs.loc[: year - ahead].iloc[-5:]) < 5:
                continue
            earlier = table.reindex(range(table.index[0], year - ahead + 1))
            ours = np.quantile(
                np.log1p(Chain.of(earlier).forecast(year - ahead, ahead).total[-1]), LEVELS
            )
            baseline = stats.t.ppf(LEVELS, 4, recent.mean(), recent.std() * np.sqrt(1.2))
            losses = [
                np.maximum(LEVELS * (came - q), (LEVELS - 1) * (came - q)).mean()
                for q in (ours, baseline)
            ]
            rows.append([*losses, ours[0] <= came <= ours[-1]])
    ours, baseline, covered = np.mean(rows, axis=0)
    print(f"{len(rows)} years: {ours / baseline:.3f} of the baseline, {covered:.1%} covered")
    return ours / baseline, covered


@pytest.mark.parametrize(
    ("series", "ahead", "most"),
    [
        (french, 1, 0.82),
        (french, 3, 1),
        (counted, 1, 0.9),
        (counted, 3, 1),
        (small_catches, 1, 1),
        (earlier_catches, 1, 1),
        (earlier_totals, 1, 1),
    ],
)
def test_it_beats_the_baseline(reference_data, series, ahead, most):
    ratio, covered = score(series(reference_data), ahead)
    assert ratio <= most and 0.9 <= covered <= 0.99
