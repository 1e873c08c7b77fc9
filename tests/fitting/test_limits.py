"""The bounds of the queue and the cache, and a disk that is full."""

import errno
import os
from dataclasses import replace

import pytest

from salmon_core import api
from salmon_core.common.errors import FitError, SalarError
from salmon_core.fitting.jobs import cache, queue, service
from salmon_core.lifecycle.saved.answer import saved_basis
from salmon_core.lifecycle.saved.records import list_scenarios
from tests.damage import no_room


def test_the_queue_is_bounded(job, home):
    jobs = [replace(job, settings={"n": n}) for n in range(queue.MAX_JOBS + 10)]
    for one in jobs[: queue.MAX_JOBS]:
        queue.submit(one)
    with pytest.raises(FitError, match="Too many fits"):
        queue.submit(job)
    assert queue.submit(jobs[0]).stage.active  # joining a job adds none
    for one in jobs:
        queue.submit(one)
        queue.cancel(one.key)
    assert len(list((home / "jobs").glob("*.status"))) == queue.MAX_JOBS + 1


def test_the_cache_drops_what_was_used_longest_ago(monkeypatch):
    whole = min(cache.bundled_fit_paths().values(), key=os.path.getsize).read_bytes()
    monkeypatch.setenv("SALAR_FIT_CACHE_MB", str(3.5 * len(whole) / 1e6))
    for age, key in enumerate("abcde"):
        cache.fit_path(key).write_bytes(whole)
        os.utime(cache.fit_path(key), (age, age))
    cache.stored_fit("a")
    cache.prune_fits(spared=["b"])
    assert [key for key in "abcde" if cache.has_fit(key)] == ["a", "b", "e"]


def test_a_saved_scenario_outlives_the_cache_and_the_bundle(monkeypatch, tmp_path):
    before = api.project("Bresle", stocking=50_000, save_as="Kept")
    monkeypatch.setenv("SALAR_FIT_CACHE_MB", "0")
    cache.prune_fits(spared=[])
    monkeypatch.setattr(cache, "bundled_data", lambda: tmp_path)
    (saved,) = list_scenarios("Bresle")
    again = saved_basis(saved).model.project(saved.recipe.levers)
    assert again.settled_median == before["median_returns"]


@pytest.mark.lengthy
@pytest.mark.slow
def test_a_full_disk_refuses_writes_keeps_answering_and_recovers(job, tmp_path, home):
    (path := tmp_path / "a.csv").write_text("year,adults\n2015,700")
    api.project("Allier", save_as="Before")
    before = api.scenarios("Allier")
    service.obtain_fit(replace(job, sampler=replace(job.sampler, seed=9)))  # loads the sampler
    writes = (
        lambda: api.import_river(path, "Oir"),
        lambda: api.project("Allier", save_as="During"),
        lambda: service.obtain_fit(job),
    )
    for write in writes:
        with pytest.raises(SalarError, match="The disk is full"), no_room():
            write()
    with no_room():
        during = api.scenarios("Allier")
    assert during == before and len(api.versions("Oir")["versions"]) == 1
    assert not list(home.rglob("*.tmp"))
    for write in writes:
        write()
    assert len(api.scenarios("Allier")["scenarios"]) == len(api.versions("Oir")["versions"]) == 2


def test_a_worker_that_found_the_disk_full_says_so(job):
    queue.submit(job)
    queue.fail(job.key, f"OSError: {os.strerror(errno.ENOSPC)}")
    assert "The disk is full" in queue.status(job.key).reason
