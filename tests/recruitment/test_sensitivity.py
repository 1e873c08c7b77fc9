from dataclasses import replace

import arviz
import numpy as np
import pytest
from scipy import optimize, special, stats

from salmon_core import api
from salmon_core.common.paths import state_folder
from salmon_core.fitting.fit import Convergence, Fit
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.fitting.sampling.inference_data import predictive_scores
from salmon_core.recruitment import settings
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity import model as study
from salmon_core.recruitment.sensitivity.answer import stacking_weights
from salmon_core.recruitment.sensitivity.borrowing import borrowed, can_lend
from salmon_core.recruitment.sensitivity.plan import (
    always_sampled,
    first_models,
    lenders_first,
    member_job,
    study_job,
)
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from tests.builders import pairs_csv, simulated_pairs


def test_loo_against_the_exact_answer_for_a_normal_mean():
    random = np.random.default_rng(0)
    data = random.normal(size=20)
    means = random.normal(data.mean(), 20**-0.5, 4000)
    exact = stats.norm.logpdf(data, (data.sum() - data) / 19, np.sqrt(1 + 1 / 19))
    scores = predictive_scores(stats.norm.logpdf(data[:, None], means))
    assert (scores["loo"], scores["waic"]) == pytest.approx((-2 * exact.sum(),) * 2, abs=0.1)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_scores_are_those_of_arviz():
    pointwise = -np.random.default_rng(0).exponential(np.linspace(0.1, 1.5, 8)[:, None], (8, 900))
    data = arviz.from_dict(log_likelihood={"recruits": pointwise.T[None]})
    loo, scores = arviz.loo(data, pointwise=True, reff=1.0), predictive_scores(pointwise)
    assert scores["pointwise"] == pytest.approx(loo.loo_i.values)
    assert scores["waic"] == pytest.approx(-2 * arviz.waic(data).elpd_waic)
    assert scores["unreliable_years"] == (loo.pareto_k > 0.7).sum() > 0


@pytest.mark.slow
def test_borrowed_draws_agree_with_the_models_own_chains():
    job = study_job(river_pairs(load_river("Nivelle")), RecruitmentModel(), "full")
    models = {(x.prior, x.kappa_prior): x for x in first_models(job)[:16]}
    lender = models["0.5", "0.5"]
    lent = obtain_fit(member_job(job, lender))
    for model in (models["0.95", "0.95"], models["0.8", "uniform"]):
        own, found = obtain_fit(member_job(job, model)), borrowed(lent, lender, model)
        for name in ("alpha", "kappa", "sigma"):
            assert stats.ks_2samp(own.draws(name), found.draws(name)).statistic < 0.07
        assert stats.ks_2samp(own.draws("kappa"), lent.draws("kappa")).statistic > 0.1


def test_draws_are_not_lent_far_from_where_they_were_made_or_without_convergence():
    wide = RecruitmentModel("ricker", "iid", "0.5", (0.01, 0.1), (0.05, 2), "0.5")
    narrow, random = replace(wide, kappa_prior="0.95"), np.random.default_rng(0)

    def lent(kappa, r_hat=1.0):
        draws = {"alpha": random.uniform(0.02, 0.04, (2, 2000))}
        draws["kappa"] = kappa * random.lognormal(0, 0.6, (2, 2000))
        return Fit(draws, Convergence(r_hat, 4000, 0))

    assert borrowed(lent(0.3), wide, narrow).convergence.converged
    assert borrowed(lent(300), wide, narrow) is None
    assert borrowed(lent(0.3, r_hat=1.1), wide, narrow) is None
    flat = (replace(model, prior="uniform") for model in (wide, narrow))
    assert not borrowed(lent(0.3, r_hat=1.1), *flat).convergence.converged


def test_a_lender_comes_before_every_model_that_can_borrow():
    job = study_job(river_pairs(load_river("Nivelle")), RecruitmentModel(), "full")
    models = lenders_first(first_models(job)[:48])
    alone = [x for at, x in enumerate(models) if not any(can_lend(y, x) for y in models[:at])]
    assert alone == always_sampled(job, models) and len(alone) == 6


def test_stacking_reaches_the_optimum():
    pointwise = np.random.default_rng(1).normal(size=(4, 30))
    best = optimize.minimize(
        lambda x: -np.log(special.softmax(x) @ np.exp(pointwise)).sum(), np.zeros(4)
    )
    assert stacking_weights(pointwise) == pytest.approx(special.softmax(best.x), abs=0.01)


def test_the_full_grid_has_576_models_where_regimes_are_known():
    for river, count in (("Nivelle", 576), ("Scorff", 384)):
        job = study_job(river_pairs(load_river(river)), RecruitmentModel(), "full")
        assert len(set(first_models(job))) == count


def test_the_bundled_screening(salar):
    result = salar("sensitivity", "Nivelle")
    models = {model["model"]: model for model in result["models"]}
    assert sum(model["weight"] for model in models.values()) == pytest.approx(1)
    assert set(result["influence"]) == {"curve", "prior", "error", "measurement_error"}
    alone = salar("limit", "Nivelle", "--curve", "ricker")["conservation_limit"]
    assert models["Ricker · independent years · 80%"]["conservation_limit"] == pytest.approx(
        alone, rel=0.05
    )
    assert "matters most" in result["answer"]


@pytest.mark.slow
def test_an_interrupted_study_resumes(monkeypatch):
    job = Job.from_json(
        study_job(river_pairs(load_river("Oir")), RecruitmentModel(), "full").to_json()
    )
    monkeypatch.setattr(study, "first_models", lambda job: first_models(job)[::128])  # by curve

    def stop_at_the_third(stage, detail):
        if detail == "2/3":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.fit(job, stop_at_the_third)
    assert len(list(state_folder("fits").glob("*.nc"))) == 2
    seen = set()
    assert len(study.fit(job, lambda stage, detail: seen.add(detail)).notes["members"]) == 3
    assert seen == {"2/3"}


@pytest.mark.slow
def test_standard_errors_widen_the_answer_and_short_series_warn(salar, tmp_path, monkeypatch):
    monkeypatch.setattr(settings, "SERIES", 10)
    header, *rows = pairs_csv(*simulated_pairs(years=12)).splitlines()
    (path := tmp_path / "pairs.csv").write_text("\n".join([header, *rows]))
    assert "stock_se" in salar("limit", path, "--measurement-error", status=2)
    path.write_text(
        "\n".join(
            [f"{header},recruits_se", *(f"{row},{float(row.split(',')[2]) * 0.4}" for row in rows)]
        )
    )
    plain, uncertain = (
        salar("limit", path, "--same-unit", *flag) for flag in ([], ["--measurement-error"])
    )
    assert uncertain["parameters"]["sigma"]["median"] > plain["parameters"]["sigma"]["median"] + 0.1
    assert "short" in plain["warnings"][0] and "S_MSY" in plain["reference_points"]["mean"]


def test_an_adopted_limit_is_recorded_and_used(salar):
    assert "exists" in salar("limit", "Nivelle", "--risk", 0.01, "--adopt", status=2)
    limit = api.conservation_limit("Nivelle", curve="ricker", adopt=True)["conservation_limit"]
    river = load_river("Nivelle")
    (adopted,) = river.table("adopted_limit").itertuples()
    assert (river.version, adopted.data_version, adopted.model[:11]) == (2, 1, "ricker, iid")
    assert river_status(river, stored_only).years.at[2007, "median"] == pytest.approx(
        3.733 / limit, rel=0.01
    )
