"""Getting a fit: without waiting for pages, waiting for commands and scripts."""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from filelock import Timeout

import salmon_core
from salmon_core.common.errors import FitError, disk_full_message, is_disk_full
from salmon_core.common.paths import home
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.cache import stored_fit, was_damaged
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report, Stage, current_report
from salmon_core.fitting.jobs.queue import JobStatus
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.fitting.jobs.worker import worker_lock
from salmon_core.language import _

_LONGEST_START = 30  # seconds
_starting = threading.Lock()
_workers: dict[Path, subprocess.Popen[bytes]] = {}


def request_fit(job: Job, most: int = queue.MAX_JOBS) -> Fit | JobStatus:
    """The stored fit, or the state of the job making it. An ended job is not started again."""
    # In this order, a job that finishes between the two looks is seen as a fit.
    state = queue.status(job.key)
    if fit := stored_fit(job.key):
        return fit
    state = state or queue.submit(job, most)
    if state.stage.active:
        ensure_worker()
    return state


def obtain_fit(job: Job, refit: bool = False) -> Fit:
    """The fit, from the cache, from a worker that is already warm, or made in this process."""
    if not refit and (fit := stored_fit(job.key)):
        return fit
    job, report = replace(job, refit=refit), current_report()
    if not refit and was_damaged(job.key):
        report(Stage.DAMAGED)
    if not (worker_running() and _wait_for_worker(job, report)):
        try:
            run_job(job, report)
        except (OSError, RuntimeError, ValueError) as error:
            failed = _("The fit failed: {reason}", reason=error)
            raise FitError(disk_full_message() if is_disk_full(error) else failed) from error
        queue.finish(job.key)
    if fit := stored_fit(job.key):
        return fit
    raise FitError(_("The fit was made, but its file cannot be read."))


def _wait_for_worker(job: Job, report: Report) -> bool:
    """False if the worker went away first."""
    queue.submit(job)
    while state := queue.status(job.key):
        if not state.stage.active:
            raise FitError(state.reason)
        if not worker_running():
            return False
        is_waiting = state.stage is Stage.QUEUED
        report(state.stage, queue.ahead_sentence(job.key) if is_waiting else state.detail)
        time.sleep(0.02)
    return True


def worker_running() -> bool:
    try:
        with worker_lock().acquire(blocking=False):
            return False
    except Timeout:
        return True


def resume_jobs() -> None:
    """Go on with what was queued when the server last stopped."""
    with suppress(OSError):
        if queue.active_jobs():
            ensure_worker()


def ensure_worker(wait: bool = False) -> None:
    """Start a worker that lives as long as this process, unless one is running."""
    _start_worker()
    deadline = time.monotonic() + _LONGEST_START
    while wait and not worker_running() and time.monotonic() < deadline:
        time.sleep(0.05)


def _start_worker() -> None:
    with _starting:
        ours = _workers.get(home())
        if (ours is not None and ours.poll() is None) or worker_running():
            return
        # Forking a threaded server can deadlock, and `multiprocessing` would rerun the app script.
        _workers[home()] = subprocess.Popen(
            [sys.executable, "-m", "salmon_core.fitting.jobs.worker"],
            stdin=subprocess.PIPE,
            cwd=Path(salmon_core.__file__).parents[1],
            env={**os.environ, "SALAR_HOME": str(home())},
        )


def stop_workers() -> None:
    with _starting:
        while _workers:
            _home, worker = _workers.popitem()
            worker.kill()
            worker.communicate()
