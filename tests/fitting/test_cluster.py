from contextlib import ExitStack
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.harness import free_port
from benchmarks.loopback import running_cluster
from salmon_core import api
from salmon_core.common.errors import FitError, InputError
from salmon_core.fitting.jobs import cluster
from salmon_core.fitting.jobs.cache import fit_path, stored_fit
from salmon_core.fitting.jobs.progress import Stage, reporting_to
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.recruitment.sensitivity import model as study
from salmon_core.recruitment.sensitivity import plan as study_plan
from salmon_core.recruitment.sensitivity.plan import first_models, member_job
from salmon_core.rivers.store.rivers import load_river
from salmon_core.workflow import batch


def test_a_batch_holds_one_structure_and_every_job_is_in_one():
    grid = batch.ANALYSES["grid"].job(load_river("Nivelle"))
    jobs = [member_job(grid, model) for model in first_models(grid)]
    batches = cluster.batches(jobs, workers=4)
    assert sorted(job.key for found in batches for job in found) == sorted(job.key for job in jobs)
    assert {
        len({(x.settings["curve"], x.settings["error"]) for x in found}) for found in batches
    } == {1}
    assert len(batches) == len(jobs) / 16


def test_a_missing_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 1)
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        api.fit(["Nivelle"], scheduler=f"tcp://127.0.0.1:{free_port()}", refit=True)


@pytest.mark.slow
def test_a_scheduler_with_no_workers_is_announced_and_so_is_its_loss(job, monkeypatch):
    with ExitStack() as running:
        address, _none = running.enter_context(running_cluster(0))
        stages = []
        with monkeypatch.context() as patch, reporting_to(stages.append):
            patch.setattr(cluster, "_WORKERS_SECONDS", 0.3)
            with pytest.raises(FitError, match="has no workers"):
                batch.fit_all([job], address)
        assert Stage.NO_WORKERS in stages

        def lose_scheduler(stage):
            if stage is Stage.NO_WORKERS:
                running.close()

        monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 2)
        with reporting_to(lose_scheduler), pytest.raises(FitError, match="scheduler was lost"):
            batch.fit_all([job], address)


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_cluster_gives_the_local_draws_and_survives_a_killed_worker(job, monkeypatch):
    jobs = [replace(job, sampler=replace(job.sampler, draws=1000, seed=seed)) for seed in range(12)]
    broken = replace(job, data={})
    with running_cluster(2) as (address, workers):

        def kill_one(stage, detail=""):
            if stage is Stage.SAMPLING:  # the first batch is back, and both workers are busy
                workers[0].kill()

        with reporting_to(kill_one):
            failures = batch.fit_all([*jobs, broken], address)
        assert workers[0].wait() < 0
        assert list(failures) == [broken.key] and "KeyError" in failures[broken.key]
        assert all(stored_fit(one.key) for one in jobs)

        for module in (batch, study):
            monkeypatch.setattr(module, "first_models", lambda job: first_models(job)[:2])
        monkeypatch.setattr(study_plan, "_SCREENED_SERIES", 2)
        fitted_here = []
        monkeypatch.setattr(study, "run_job", lambda *arguments: fitted_here.append(arguments))
        found = api.sensitivity("Nivelle", kappa_range=(0.1, 1), scheduler=address)
        assert len(found["models"]) > 2 and not fitted_here
    remote = stored_fit(jobs[0].key).draws("kappa")
    fit_path(jobs[0].key).unlink()
    np.testing.assert_array_equal(obtain_fit(jobs[0]).draws("kappa"), remote)


def test_fit_reports_each_river_and_what_it_lacks(salar):
    result = salar("fit", "allier", "bresle")
    assert [(x["step"], x["converged"]) for x in result["fits"]] == [
        (step, True) for step in ("adults", "smolts", "limit", "life_cycle")
    ]
    assert "Allier, limit" in result["notes"][0]
