"""Errors whose message is written for the user, in the user's language."""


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
