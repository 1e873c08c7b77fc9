from dataclasses import replace

import numpy as np
import pytest

from salmon_core.common.errors import FitError
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs import queue, service
from salmon_core.fitting.jobs.cache import bundled_fit_paths, fit_path, stored_fit
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.fitting.jobs.progress import Stage
from salmon_core.fitting.sampling.inference_data import az
from salmon_core.workflow.bundled_fits import bundled_jobs, file_name
from tests.waiting import eventually


def test_bundled_fits_are_fresh_converged_and_small():
    jobs, paths = list(bundled_jobs()), bundled_fit_paths()
    assert {job.key for job in jobs} == set(paths), "run `make fits`"
    assert {path.name for path in paths.values()} <= set(map(file_name, jobs))
    assert sum(path.stat().st_size for path in paths.values()) < 20e6
    assert all(stored_fit(key).convergence.converged for key in paths)


def test_the_key_covers_what_changes_the_result_and_nothing_else(job):
    changed = [
        replace(job, data={**job.data, "stock": job.data["stock"] * 1.001}),
        replace(job, settings={**job.settings, "curve": "ricker"}),
        replace(job, sampler=replace(job.sampler, seed=2)),
    ]
    assert len({job.key, *(other.key for other in changed)}) == 4
    assert replace(job, river="Renamed").key == Job.from_json(job.to_json()).key == job.key


def test_equal_requests_share_one_job(job):
    assert queue.submit(job) == queue.submit(replace(job, river="Other"))
    assert list(queue.active_jobs()) == [job.key]


def test_a_job_that_keeps_killing_its_worker_fails_with_a_reason(job):
    queue.submit(job)
    assert [queue.claim(), queue.claim(), queue.claim()] == [job.key, job.key, None]
    assert "stopped twice" in service.request_fit(job).reason


@pytest.mark.slow
@pytest.mark.lengthy
def test_the_worker_survives_a_cancel_a_failure_and_a_kill(job):
    endless = replace(job, sampler=SamplerSettings(tune=3_000_000))
    service.request_fit(endless)
    eventually(lambda: queue.status(endless.key).stage is Stage.SAMPLING)
    queue.cancel(endless.key)
    with pytest.raises(FitError, match="The fit failed: KeyError"):
        service.obtain_fit(replace(job, data={}))
    assert service.request_fit(endless).stage is Stage.CANCELLED

    service.request_fit(job)
    eventually(lambda: queue.status(job.key).attempts)
    service.stop_workers()
    assert stored_fit(job.key) is None
    eventually(lambda: isinstance(service.request_fit(job), Fit))
    service.stop_workers()
    assert service.request_fit(job).convergence.converged
    assert not service.worker_running()


@pytest.mark.slow
def test_a_fit_is_an_arviz_file_and_a_damaged_one_is_made_again(job):

    draws, path = service.obtain_fit(job).draws("kappa"), fit_path(job.key)
    np.testing.assert_array_equal(az.from_netcdf(path).posterior["kappa"].values.ravel(), draws)
    whole = path.read_bytes()
    for damaged in (whole[:1000], whole[:30_000] + bytes(30_000) + whole[60_000:]):
        path.unlink(missing_ok=True)
        path.write_bytes(damaged)
        assert stored_fit(job.key) is None
    np.testing.assert_array_equal(service.obtain_fit(job).draws("kappa"), draws)
