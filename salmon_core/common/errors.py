"""Errors whose message is written for the user, in the user's language."""

import errno
import os

from salmon_core.language import _

_FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class SalarError(Exception):
    """Something the user can understand and act on."""


class InputError(SalarError):
    """A file, a name or an argument is wrong."""


class MissingDataError(InputError):
    """The river lacks a table that the analysis needs."""

    def __init__(self, message: str, *tables: str) -> None:
        super().__init__(message)
        self.tables = tables


class FitError(SalarError):
    """A fit failed or was cancelled."""


def is_disk_full(error: object) -> bool:
    """By its text, because DuckDB and the job queue keep nothing else of the error."""
    return any(os.strerror(code) in str(error) for code in _FULL)


def disk_full_message() -> str:
    return _(
        "The disk is full, so nothing new can be stored. Nothing was lost: free some space and "
        "try again."
    )


def file_error_message(error: OSError) -> str:
    if is_disk_full(error):
        return disk_full_message()
    return _("A file cannot be read or written: {reason}", reason=error)
