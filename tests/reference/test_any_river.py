"""Spawners from catches, and the transported limit, against real rivers."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pymc as pm
import pytest

from salmon_core import api
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import stage_series
from salmon_core.recruitment import transported
from salmon_core.rivers.archives import norway
from salmon_core.rivers.archives.members import open_folder
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status

pytestmark = pytest.mark.reference


def test_norways_stocks_all_get_a_verdict_that_plain_arithmetic_confirms(reference_data, tmp_path):
    names = api.import_river(reference_data / "norway" / "data", None)["rivers"]
    rows = {name: river_status(load_river(name), stored_only) for name in names}
    verdicts = pd.Series({name: row.verdict for name, row in rows.items()})
    print(verdicts.value_counts(), sum(len(row.years) for row in rows.values()), "river-years")
    assert len(rows) == 255 and "unknown" not in set(verdicts)

    # From the committee's own columns, at their likely values: kg kept × (1 − rate) ÷ rate.
    ratios = []
    for stock in norway.stocks(open_folder(reference_data / "norway")).itertuples():
        path = reference_data / "norway" / "data" / "vassdrag" / f"{stock.Filnavn}.csv"
        years = pd.read_csv(path, sep=";", encoding="utf-8-sig").set_index("Aar")
        plain = ~(years["Gjen_ant"] > 0) & years["Obs_laks_ant"].isna() & (years["Laks_ant"] > 100)
        kg = sum(
            years[f"Laks_vekt_{size}"] * (1 / years[f"Exp{name}Med"] - 1) * years[f"PrHu{name}"]
            for size, name, *_others in norway.CLASSES.values()
        )
        ours = rows[stock.river].years["median"]
        ratios += list((ours / (kg[plain] / stock.GBM)).dropna())
    low, median, high = np.quantile(ratios, [0.05, 0.5, 0.95])
    print(f"{len(ratios)} years of a plain catch: ratio {median:.3f} ({low:.2f} to {high:.2f})")
    assert len(ratios) > 1000 and median == pytest.approx(1, abs=0.1) and 0.7 < low < high < 1.3


def test_norway_from_its_files_to_a_published_round(reference_data, tmp_path):
    api.import_river(reference_data / "norway" / "data", None)
    yearly = [x for x in api.round()["rivers"] if x["year"] == 2024 and x["previous_grade"]]
    print(sum(x["moved"] != 0 for x in yearly), "of", len(yearly), "single-year grades moved")
    api.schemes(use="norway")
    rivers = {x["name"]: x for x in api.close_round("The committee")["rivers"]}
    print(pd.DataFrame(rivers.values()).query("moved != 0")["cause"].value_counts())
    print(pd.Series([flag for x in rivers.values() for flag in x["flags"]]).value_counts())
    assert len(rivers) == 255 and all(x["grade"] and x["rule"] for x in rivers.values())
    for row in (x for x in rivers.values() if x["previous_grade"]):
        total = row["previous_p_above"] + sum(part["chance"] for part in row["parts"])
        assert total == pytest.approx(row["p_above"], abs=1e-9)
    orkla = rivers["Orkla"]
    assert orkla["verdict"] == "above" and {"spares_nothing", "spares_less"} & {*orkla["flags"]}
    site = api.publish(tmp_path / "site")
    assert len([*tmp_path.glob("site/rivers/*.html")]) == 2 * 255 and site["bytes"] < 30e6


def test_the_scorffs_catch_predicts_its_trap():
    """The rate is learned from the trap's first ten years; later years have only their catch."""
    whole = load_river("Scorff")
    estimates = whole.table("estimates")
    early = replace(whole, tables={"estimates": estimates[estimates["year"] <= 2003]})
    trapped = stage_series(whole, "spawners").summary()["median"].loc[2004:]
    found = {}
    for name, tables in (("learned", early.tables), ("default", {})):
        river = River(name, {**tables, "fishery": whole.table("fishery")})
        ours = stage_series(river, "spawners").summary().reindex(trapped.index).dropna()
        truth = trapped[ours.index]
        errors = np.log(ours["median"] / truth)
        inside = ((ours["q025"] < truth) & (truth < ours["q975"])).sum()
        found[name] = inside / len(ours), errors.abs().median()
        print(
            f"{name}: {inside} of {len(ours)} years inside; median ratio "
            f"{np.exp(errors.median()):.2f}; typical error ×{np.exp(errors.abs().median()):.2f}; "
            f"width ×{(ours['q975'] / ours['q025']).median():.1f}"
        )
    assert found["learned"][0] >= 0.8 and found["learned"][1] < found["default"][1]


def test_a_refit_of_the_thirteen_rivers_gives_the_transported_limit(reference_data):
    pairs = pd.read_csv(reference_data / "prevost-2003" / "data" / "pairs.csv")
    river, names = pd.factorize(pairs["river"])
    north = pairs.groupby(river)["latitude"].first().to_numpy() - transported.CENTRE
    stock = pairs["stock"].to_numpy()
    with pm.Model():
        level, slope = pm.Normal("a0", 0, 3), pm.Normal("a1", 0, 0.5)
        cv = pm.HalfNormal("cv", 1)
        shape = cv**-2
        best = pm.Gamma("best", shape, shape / pm.math.exp(level + slope * north))
        logits = pm.Normal("b0", 0, 2) + pm.Normal("b1", 0, 0.5) * north
        logits += pm.HalfNormal("sigma_h", 1) * pm.Normal("z", shape=len(names))
        rate = pm.math.sigmoid(logits)[river]
        mean = rate + pm.math.log(stock / (1 - rate)) - rate * stock / best[river]
        pm.Normal("y", mean, pm.HalfNormal("sigma", 1), observed=np.log(pairs["recruits"]))
        fit = pm.sample(
            2000, chains=2, cores=1, nuts_sampler="nutpie", target_accept=0.95, random_seed=1,
            progressbar=False,
        ).posterior  # fmt: skip
    draws = np.array([fit["a0"], fit["a1"], np.log(fit["cv"])]).reshape(3, -1)
    print("means", draws.mean(axis=1), "sd", draws.std(axis=1))
    gaps = (draws.mean(axis=1) - transported.MEANS) / transported.SPREADS
    assert abs(gaps).max() < 0.3
    assert draws.std(axis=1) == pytest.approx(transported.SPREADS, rel=0.2)
