"""Getting a fit: without waiting for pages, waiting for commands and scripts."""

import os
import subprocess
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path

from filelock import Timeout

import salmon_core
from salmon_core.errors import FitError
from salmon_core.fitting import queue
from salmon_core.fitting.cache import stored_fit
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.job import Job
from salmon_core.fitting.progress import Report, current_report
from salmon_core.fitting.queue import JobStatus
from salmon_core.fitting.runner import run_job
from salmon_core.fitting.worker import worker_lock
from salmon_core.locale import _
from salmon_core.paths import home

_starting = threading.Lock()
_workers: dict[Path, subprocess.Popen[bytes]] = {}


def request_fit(job: Job) -> Fit | JobStatus:
    """The stored fit, or the state of the job making it. An ended job is not started again."""
    # In this order, a job that finishes between the two looks is seen as a fit.
    state = queue.status(job.key)
    if fit := stored_fit(job.key):
        return fit
    state = state or queue.submit(job)
    if state.stage.active:
        ensure_worker()
    return state


def obtain_fit(job: Job, refit: bool = False) -> Fit:
    """The fit, from the cache, from a worker that is already warm, or made in this process."""
    if not refit and (fit := stored_fit(job.key)):
        return fit
    job, report = replace(job, refit=refit), current_report()
    if not (worker_running() and _wait_for_worker(job, report)):
        try:
            run_job(job, report)
        except (OSError, RuntimeError, ValueError) as error:
            raise FitError(_("The fit failed: {reason}", reason=error)) from error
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
        report(state.stage, state.detail)
        time.sleep(0.02)
    return True


def worker_running() -> bool:
    try:
        with worker_lock().acquire(blocking=False):
            return False
    except Timeout:
        return True


def ensure_worker() -> None:
    """Start a worker that lives as long as this process, unless one is running."""
    with _starting:
        ours = _workers.get(home())
        if (ours is not None and ours.poll() is None) or worker_running():
            return
        # Forking a threaded server can deadlock, and `multiprocessing` would rerun the app script.
        _workers[home()] = subprocess.Popen(
            [sys.executable, "-m", "salmon_core.fitting.worker", "--child"],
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
