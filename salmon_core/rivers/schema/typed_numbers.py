"""A single number in a form. It has no column to tell its decimal mark, so either is taken."""

import math
import re

from salmon_core.common.errors import InputError
from salmon_core.language import _, language
from salmon_core.rivers.schema.names import quote
from salmon_core.rivers.schema.numbers import parse_number, undecided
from salmon_core.rivers.schema.spec import Kind


def read_typed(text: str, kind: Kind = Kind.NUMBER) -> float | None:
    """None if it is empty. In `1,200` the comma marks thousands for a count and decimals for a
    share; for any other kind it could be either, which is refused."""
    readings = [x for mark in ".," if (x := parse_number(text, mark)) is not None]
    if not readings:
        raise InputError(_("“{value}” is not a number.", value=quote(text)))
    if math.isnan(readings[0]):
        return None
    is_whole = kind in (Kind.COUNT, Kind.YEAR)
    if undecided([text]) and not is_whole and kind is not Kind.SHARE:
        raise InputError(
            _(
                "“{value}” could be a decimal or a number of thousands. Write {thousands} or "
                "{decimal}.",
                value=quote(text),
                thousands=re.sub("[.,]", "", text.strip()),
                decimal=write_typed(min(readings, key=abs)),
            )
        )
    value = (max if is_whole else min)(readings, key=abs)
    if is_whole and not value.is_integer():
        raise InputError(_("{value} is not a whole number.", value=quote(text)))
    return value


def write_typed(value: float | None) -> str:
    """With the language's decimal mark, and so that it is read back as the same number."""
    if value is None or math.isnan(value):
        return ""
    text = repr(float(value)).removesuffix(".0")
    text += "0" if undecided([text]) else ""
    return text.replace(".", ",") if language() == "fr" else text
