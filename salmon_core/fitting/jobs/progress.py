"""The stages of a fit, as its runner reports them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from typing import Protocol

from salmon_core.language import N_, _


class Stage(StrEnum):
    QUEUED = "queued"
    NO_WORKERS = "no_workers"
    DAMAGED = "damaged"
    LOADING = "loading"
    COMPILING = "compiling"
    FALLING_BACK = "falling_back"
    SAMPLING = "sampling"
    RETRYING = "retrying"
    SAVING = "saving"
    PROJECTING = "projecting"
    COMPARING = "comparing"
    GRADING = "grading"
    FAILED = "failed"
    OUT_OF_TIME = "out_of_time"
    CANCELLED = "cancelled"

    @property
    def active(self) -> bool:
        return self not in (Stage.FAILED, Stage.OUT_OF_TIME, Stage.CANCELLED)

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    Stage.QUEUED: N_("Waiting for its turn"),
    Stage.NO_WORKERS: N_("The Dask scheduler has no workers. Waiting for one"),
    Stage.DAMAGED: N_("The stored fit is damaged, and is being made again"),
    Stage.LOADING: N_("Loading the sampler"),
    Stage.COMPILING: N_("Preparing the model"),
    Stage.FALLING_BACK: N_(
        "The fast sampler cannot run this model, so it is being compiled, which can take minutes"
    ),
    Stage.SAMPLING: N_("Sampling"),
    Stage.RETRYING: N_("Sampling again, with more effort"),
    Stage.SAVING: N_("Saving"),
    Stage.PROJECTING: N_("Projecting the options"),
    Stage.COMPARING: N_("Comparing the options"),
    Stage.GRADING: N_("Grading the rivers"),
    Stage.FAILED: N_("Failed"),
    Stage.OUT_OF_TIME: N_("Failed"),
    Stage.CANCELLED: N_("Cancelled"),
}


class Report(Protocol):
    """Called often during a fit. It may raise, which stops the fit."""

    def __call__(self, stage: Stage, detail: str = "") -> None: ...


def silent(stage: Stage, detail: str = "") -> None:
    """A report that nobody reads."""


def counting(report: Report, count: str) -> Report:
    """For one fit among many: its stages give way to the count, but its notice gets through."""

    def counted(stage: Stage, detail: str = "") -> None:
        report(stage if stage is Stage.FALLING_BACK else Stage.SAMPLING, count)

    return counted


_listener: ContextVar[Report] = ContextVar("listener", default=silent)


def current_report() -> Report:
    return _listener.get()


@contextmanager
def reporting_to(report: Report) -> Iterator[None]:
    """Send the progress of fits made inside the block to `report`."""
    token = _listener.set(report)
    try:
        yield
    finally:
        _listener.reset(token)
