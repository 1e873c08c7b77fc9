"""The long-lived process that fits queued jobs, with the samplers already loaded.

The dashboard starts one when it needs it, and `salar worker` runs one. It never opens the database.
"""

import gc
import logging
import os
import sys
import threading
import time
from functools import partial

from filelock import FileLock, Timeout

from salmon_core.common.paths import state_folder
from salmon_core.fitting.jobs import queue
from salmon_core.fitting.jobs.runner import load_samplers, run_job

_POLL_SECONDS, _RETRY_SECONDS = 0.02, 3
_log = logging.getLogger("salar.worker")


def worker_lock() -> FileLock:
    """Held for as long as a worker lives; the system frees it if the worker is killed."""
    return FileLock(state_folder("jobs") / "worker.lock")


def work_on(key: str) -> None:
    try:
        run_job(queue.read_job(key), partial(queue.advance, key))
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
