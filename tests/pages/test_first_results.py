import pytest

from salmon_core.fitting.jobs import queue, service
from salmon_core.fitting.jobs.progress import silent
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.sensitivity.plan import (
    first_models,
    lenders_first,
    member_job,
    study_job,
)
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.rivers.store.rivers import load_river


def full_grid():
    return study_job(river_pairs(load_river("Nivelle")), RecruitmentModel(), "full")


def test_the_slow_mixtures_are_fitted_last():
    is_mixture = ["mixture" in model.error for model in lenders_first(first_models(full_grid()))]
    assert is_mixture == [False] * 384 + [True] * 192


@pytest.mark.slow
def test_a_running_study_draws_the_limits_that_it_has(open_page, monkeypatch):
    monkeypatch.setattr(service, "ensure_worker", lambda: None)
    app = open_page("conservation_limit", river="Nivelle", view="many", scope="full")
    study = full_grid()
    app.button(key=f"start_{study.key}").click().run()
    assert queue.active_jobs() and not app.get("plotly_chart")
    run_job(member_job(study, lenders_first(first_models(study))[0]), silent)
    (chart,) = app.run().get("plotly_chart")
    assert "Beverton" in chart.proto.spec and "Ricker" not in chart.proto.spec
    assert not app.button(key=f"cancel_{study.key}").click().run().get("plotly_chart")
