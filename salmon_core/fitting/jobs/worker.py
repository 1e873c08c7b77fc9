"""The long-lived process that fits queued jobs, with the samplers already loaded.

The dashboard starts one when it needs it, and `salar worker` runs one. It never opens the database.
A long fit reports several times a second while its chains run in threads of their own, and quick
fits are made at those moments.
"""

import gc
import logging
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from salmon_core.common.paths import state_folder
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.progress import Stage
from salmon_core.fitting.jobs.runner import load_samplers, run_job
from salmon_core.fitting.jobs.time_limit import OutOfTime, time_limit

_POLL_SECONDS, _RETRY_SECONDS = 0.02, 3
_COMPILING_SECONDS = 600  # a fit may be silent for so long, whatever its limit
_running: list[str] = []  # a long fit, then the quick one that is passing it
_log = logging.getLogger("salar.worker")


def worker_lock() -> FileLock:
    """Held for as long as a worker lives; the system frees it if the worker is killed."""
    return FileLock(state_folder("jobs") / "worker.lock")


def work_on(key: str) -> None:
    try:
        job = queue.read_job(key)
        with _watched(key, max(time_limit(job), _COMPILING_SECONDS)) as alive:

            def report(stage: Stage, detail: str = "") -> None:
                queue.advance(key, stage, detail)
                if not job.is_quick and (passing := queue.claim(only_quick=True)):
                    work_on(passing)
                alive.set()

            run_job(job, report)
    except OutOfTime as error:
        _log.warning("Stopped %s at its time limit", key)
        queue.time_out(key, error.seconds)
    except queue.Cancelled:
        _log.info("Cancelled %s", key)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # nutpie's Rust panics are not `Exception`s
        _log.exception("Failed %s", key)
        lines = str(error).strip().splitlines()
        queue.fail(key, f"{type(error).__name__}: {lines[0][:300] if lines else ''}")
    else:
        _log.info("Fitted %s", key)
        queue.finish(key)


@contextmanager
def _watched(key: str, seconds: float) -> Iterator[threading.Event]:
    """A fit that stops reporting can be ended only with its process. Pages then start another."""
    alive, ended = threading.Event(), threading.Event()

    def watch() -> None:
        while not ended.wait(seconds):
            if not alive.is_set() and _running[-1:] == [key]:
                _log.error("Stopped %s, which no longer answers", key)
                queue.time_out(key, seconds)
                os._exit(1)
            alive.clear()

    _running.append(key)
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield alive
    finally:
        ended.set()
        _running.pop()


def _exit_with_parent() -> None:
    # The parent holds our standard input open, so its end of file is the parent's end.
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def serve_queue(warm: bool = False) -> bool:
    """Work until killed. False if another worker has the queue."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    _log.setLevel(logging.INFO)
    try:
        with worker_lock().acquire(timeout=2):
            if warm:
                load_samplers()
                _log.info("Ready")
            while True:
                _take_a_turn()
    except Timeout:
        _log.info("Another worker is running")
        return False


def _take_a_turn() -> None:
    try:
        if key := queue.claim():
            work_on(key)
        else:
            time.sleep(_POLL_SECONDS)
    except OSError as error:  # on a full disk, even a failure cannot be recorded
        _log.error("The queue cannot be written: %s", error)
        time.sleep(_RETRY_SECONDS)


if __name__ == "__main__":
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)  # sliders come before fits
    gc.set_threshold(50_000, 10, 100)  # at the usual pace, it keeps walking the samplers' objects
    serve_queue()
