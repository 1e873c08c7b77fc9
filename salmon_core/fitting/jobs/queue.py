"""The job queue: two files a job, named by its key, so that equal requests share one job."""

import json
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from itertools import takewhile
from pathlib import Path

from filelock import FileLock

from salmon_core.common.errors import FitError, disk_full_message, is_disk_full
from salmon_core.common.paths import atomic_path, state_folder
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Stage
from salmon_core.fitting.jobs.time_limit import out_of_time_message
from salmon_core.language import N_, _

MAX_ATTEMPTS = 2
MAX_JOBS = 50  # waiting or running; as many ended ones are remembered
_NAMED_AHEAD = 3
_SUBJECTS = {
    "recruitment": N_("a stock-recruitment curve"),
    "recruitment_study": N_("a comparison of many models"),
    "life_cycle": N_("a life cycle"),
    "life_cycle_by_origin": N_("a life cycle"),
    "ocean": N_("a model of the ocean"),
    "ocean_process": N_("a model of the ocean"),
}


class Cancelled(Exception):
    """Raised inside a running fit whose job was cancelled."""


@dataclass(frozen=True)
class JobStatus:
    stage: Stage
    submitted: float
    attempts: int = 0
    detail: str = ""  # how far it has got, or the error that ended it
    counted_from: tuple[float, float] | None = None  # the time and share when this count began
    expected_end: float | None = None  # of this stage
    model: str = ""
    river: str = ""
    is_quick: bool = False

    @property
    def share_done(self) -> float | None:
        """Of this stage, where its detail is a count such as `3/50` or `35%`."""
        count = re.fullmatch(r"\+?(\d+)(?:/([1-9]\d*)|%)", self.detail)
        return min(int(count[1]) / int(count[2] or 100), 1.0) if count else None

    @property
    def seconds_left(self) -> float | None:
        return max(self.expected_end - time.time(), 0.0) if self.expected_end else None

    def advanced(self, stage: Stage, detail: str, now: float) -> "JobStatus":
        """The end is expected at the pace since the count began, which leaves out stored work."""
        state = replace(self, stage=stage, detail=detail, counted_from=None, expected_end=None)
        if (share := state.share_done) is None:
            return state
        if not self.counted_from or stage is not self.stage or share < (self.share_done or 0):
            return replace(state, counted_from=(now, share))
        began, first = self.counted_from
        end = now + (now - began) * (1 - share) / (share - first) if share > first else None
        return replace(state, counted_from=(began, first), expected_end=end)

    @property
    def elapsed(self) -> float:
        return time.time() - self.submitted

    @property
    def reason(self) -> str:
        """Why the job ended without a fit."""
        if self.stage is Stage.CANCELLED:
            return _("The fit was cancelled.")
        if self.stage is Stage.OUT_OF_TIME:
            return out_of_time_message(float(self.detail))
        if is_disk_full(self.detail):
            return disk_full_message()
        if self.detail:
            return _("The fit failed: {reason}", reason=self.detail)
        return _(
            "The fit failed: the process running it stopped twice, perhaps for lack of memory."
        )


def submit(job: Job, most: int = MAX_JOBS) -> JobStatus:
    """Queue the job, unless it is already waiting or running."""
    with _locked():
        current = status(job.key)
        if current is not None and current.stage.active:
            return current
        if len(active_jobs()) >= most:
            raise FitError(_("Too many fits are waiting. Try again when some have finished."))
        _forget_old_failures()
        _write(_path(job.key, "job"), job.to_json())
        waiting = JobStatus(
            Stage.QUEUED, time.time(), model=job.model, river=job.river, is_quick=job.is_quick
        )
        return _save(job.key, waiting)


def status(key: str) -> JobStatus | None:
    """None once the fit is stored, or if it was never asked for."""
    try:
        fields = json.loads(_path(key, "status").read_text(encoding="utf-8"))
        return JobStatus(**{**fields, "stage": Stage(fields["stage"])})
    except (FileNotFoundError, ValueError, TypeError, KeyError):
        return None


def cancel(key: str) -> None:
    _end(key, Stage.CANCELLED)


def fail(key: str, reason: str) -> None:
    _end(key, Stage.FAILED, reason)


def time_out(key: str, seconds: float) -> None:
    _end(key, Stage.OUT_OF_TIME, str(seconds))


def active_jobs() -> dict[str, JobStatus]:
    """Waiting and running jobs in their order: the quick ones, then the others, oldest first."""
    found = ((path.stem, status(path.stem)) for path in state_folder("jobs").glob("*.status"))
    active = [(key, state) for key, state in found if state is not None and state.stage.active]
    return dict(sorted(active, key=lambda item: (not item[1].is_quick, item[1].submitted)))


def ahead_sentence(key: str) -> str:
    """What a waiting job is waiting for. Empty if it is next."""
    ahead = [state for _key, state in takewhile(lambda x: x[0] != key, active_jobs().items())]
    if not ahead:
        return ""
    names = [*map(_subject, ahead[:_NAMED_AHEAD]), *["…"] * (len(ahead) > _NAMED_AHEAD)]
    return _(
        "{count:# fit is|# fits are} ahead of it: {names}.",
        count=len(ahead),
        names=", ".join(names),
    )


def _subject(state: JobStatus) -> str:
    subject = _(_SUBJECTS[state.model]) if state.model in _SUBJECTS else _("field counts")
    return f"{subject} ({state.river})" if state.river else subject


def claim(only_quick: bool = False) -> str | None:
    """Take the next job. Only one worker runs, so a started job is one whose worker died."""
    with _locked():
        for key, state in active_jobs().items():
            if only_quick and not state.is_quick:
                break
            if state.attempts >= MAX_ATTEMPTS:
                _save(key, replace(state, stage=Stage.FAILED, detail=""))
                _path(key, "job").unlink(missing_ok=True)
                continue
            started = state.advanced(Stage.LOADING, "", time.time())
            _save(key, replace(started, attempts=state.attempts + 1))
            return key
    return None


def read_job(key: str) -> Job:
    return Job.from_json(_path(key, "job").read_text(encoding="utf-8"))


def advance(key: str, stage: Stage, detail: str = "") -> None:
    """Record a running job's stage, or raise `Cancelled`."""
    with _locked():
        state = status(key)
        if state is None or not state.stage.active:
            raise Cancelled
        if (state.stage, state.detail) != (stage, detail):
            _save(key, state.advanced(stage, detail, time.time()))


def finish(key: str) -> None:
    with _locked():
        _path(key, "status").unlink(missing_ok=True)
        _path(key, "job").unlink(missing_ok=True)


def _forget_old_failures() -> None:
    ended = [
        path
        for path in state_folder("jobs").glob("*.status")
        if not path.with_suffix(".job").exists()
    ]
    for path in sorted(ended, key=lambda path: path.stat().st_mtime)[:-MAX_JOBS]:
        path.unlink()


def _end(key: str, stage: Stage, detail: str = "") -> None:
    with _locked():
        state = status(key)
        if state is not None and state.stage.active:
            _save(key, replace(state, stage=stage, detail=detail))
            _path(key, "job").unlink(missing_ok=True)


@contextmanager
def _locked() -> Iterator[None]:
    with FileLock(state_folder("jobs") / "queue.lock", timeout=30):
        yield


def _path(key: str, kind: str) -> Path:
    return state_folder("jobs") / f"{key}.{kind}"


def _save(key: str, state: JobStatus) -> JobStatus:
    _write(_path(key, "status"), json.dumps(asdict(state)))
    return state


def _write(path: Path, text: str) -> None:
    with atomic_path(path) as scratch:
        scratch.write_text(text, encoding="utf-8")
