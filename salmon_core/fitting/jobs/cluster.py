"""Fitting on a Dask cluster. Jobs go out as text and fits come back as bytes: no disk is shared."""

import logging
import math
import tempfile
import threading
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from salmon_core.common.errors import FitError, InputError
from salmon_core.common.paths import atomic_path
from salmon_core.fitting.jobs.cache import fit_path
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Stage, current_report, silent
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.language import _

_LARGEST_BATCH = 16  # a killed worker's batch starts again
_CONNECT_SECONDS, _ANSWER_SECONDS, _WORKERS_SECONDS, _POLL_SECONDS = 10, 60, 120, 0.1
_one_at_a_time = threading.Lock()  # a fit uses several cores, and PyTensor is not thread-safe


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            _("A cluster needs Salar's “cluster” extra: pip install '.[cluster]'.")
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(_("No Dask scheduler answers at {address}.", address=address)) from error
    log = logging.getLogger("distributed.client")  # it prints tracebacks for what is reported here
    was_disabled, log.disabled = log.disabled, True
    try:
        with client:
            yield client
    finally:
        log.disabled = was_disabled


def fit_on_cluster(client: Any, jobs: Sequence[Job]) -> dict[str, str]:
    """Store each fit as it arrives. Return the reason for each job that failed, by key."""
    if not jobs:
        return {}
    report, failures, done = current_report(), {}, 0
    report(Stage.QUEUED)
    workers = _wait_for_workers(client)
    with _asking_scheduler():
        futures = {
            client.submit(
                fit_batch, version("salar"), {job.key: job.to_json() for job in batch}, pure=False
            ): batch
            for batch in batches(jobs, workers)
        }
    while futures:
        future = _next_finished(client, futures)
        batch = futures.pop(future)
        try:
            results = future.result()
        except Exception as error:  # whatever a worker raises, such as a missing package
            _count_workers(client)  # a lost scheduler is no failure of these jobs
            results = {job.key: f"{type(error).__name__}: {error}" for job in batch}
        for key in (job.key for job in batch):
            if isinstance(found := results[key], str):
                failures[key] = found
            else:
                with atomic_path(fit_path(key)) as scratch:
                    scratch.write_bytes(found)
        report(Stage.SAMPLING, f"{(done := done + len(batch))}/{len(jobs)}")
    return failures


def _next_finished(client: Any, futures: Collection[Any]) -> Any:
    while not (finished := [future for future in futures if future.done()]):
        _wait_for_workers(client)
        time.sleep(_POLL_SECONDS)
    return finished[0]


def _wait_for_workers(client: Any) -> int:
    """Their number. Dask itself would wait for ever, and in silence."""
    deadline = time.monotonic() + _WORKERS_SECONDS
    while not (workers := _count_workers(client)):
        if time.monotonic() > deadline:
            raise FitError(
                _(
                    "The Dask scheduler has no workers. Start some with “dask worker”, and run the "
                    "command again: the fits that arrived are stored."
                )
            )
        current_report()(Stage.NO_WORKERS)
        time.sleep(_POLL_SECONDS)
    return workers


def _count_workers(client: Any) -> int:
    with _asking_scheduler():
        if client.status != "running":
            raise ConnectionError(client.status)
        return len(client.nthreads(callback_timeout=_ANSWER_SECONDS))


@contextmanager
def _asking_scheduler() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # Dask has many errors for it, by what it was doing at the time
        raise FitError(
            _(
                "The connection to the Dask scheduler was lost. Run the command again once it is "
                "back: the fits that arrived are stored."
            )
        ) from error


def batches(jobs: Sequence[Job], workers: int) -> list[list[Job]]:
    """Jobs that share a model's graph go together, so that it is built once for the batch."""
    groups: dict[tuple[Any, ...], list[Job]] = {}
    for job in jobs:
        shares_graph = job.model == "recruitment" and not job.settings["measurement_error"]
        structure = (job.settings["curve"], job.settings["error"]) if shares_graph else (job.key,)
        groups.setdefault(structure, []).append(job)
    size = min(math.ceil(len(jobs) / (2 * max(workers, 1))), _LARGEST_BATCH)
    return [
        group[start : start + size]
        for group in groups.values()
        for start in range(0, len(group), size)
    ]


def fit_batch(release: str, jobs: dict[str, str]) -> dict[str, bytes | str]:
    """Runs on a worker. Each job gives its fit's file, or the reason why it failed."""
    results: dict[str, bytes | str] = {}
    with _one_at_a_time, tempfile.TemporaryDirectory() as folder:
        for key, text in jobs.items():
            job, path = Job.from_json(text), Path(folder, "fit.nc")
            if (release, key) != (version("salar"), job.key):
                raise FitError(_("The cluster runs another version of Salar."))
            try:
                run_job(job, silent, path)
                results[key] = path.read_bytes()
            except Exception as error:  # one bad job must not cost the batch
                results[key] = f"{type(error).__name__}: {error}"
    return results
