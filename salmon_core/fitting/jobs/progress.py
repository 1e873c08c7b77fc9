"""The stages of a fit, as its runner reports them."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum
from typing import Protocol

from salmon_core.language import N_, _


class Stage(StrEnum):
    QUEUED = "queued"
    DAMAGED = "damaged"
    LOADING = "loading"
    COMPILING = "compiling"
    SAMPLING = "sampling"
    RETRYING = "retrying"
    SAVING = "saving"
    PROJECTING = "projecting"
    COMPARING = "comparing"
    FAILED = "failed"
    CANCELLED = "cancelled"

    @property
    def active(self) -> bool:
        return self not in (Stage.FAILED, Stage.CANCELLED)

    @property
    def label(self) -> str:
        return _(_LABELS[self])


_LABELS = {
    Stage.QUEUED: N_("Waiting for its turn"),
    Stage.DAMAGED: N_("The stored fit is damaged, and is being made again"),
    Stage.LOADING: N_("Loading the sampler"),
    Stage.COMPILING: N_("Preparing the model"),
    Stage.SAMPLING: N_("Sampling"),
    Stage.RETRYING: N_("Sampling again, with more effort"),
    Stage.SAVING: N_("Saving"),
    Stage.PROJECTING: N_("Projecting the options"),
    Stage.COMPARING: N_("Comparing the options"),
    Stage.FAILED: N_("Failed"),
    Stage.CANCELLED: N_("Cancelled"),
}


class Report(Protocol):
    """Called often during a fit. It may raise, which stops the fit."""

    def __call__(self, stage: Stage, detail: str = "") -> None: ...


def silent(stage: Stage, detail: str = "") -> None:
    """A report that nobody reads."""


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
