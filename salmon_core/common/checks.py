"""Checks of arguments, with messages that name the remedy."""

import math
from collections.abc import Collection
from pathlib import Path

from salmon_core.common.errors import InputError
from salmon_core.language import _, number


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(
            _(
                "{name} cannot be “{value}”. Choose one of: {choices}.",
                name=name,
                value=value,
                choices=", ".join(choices),
            )
        )


def check_range(name: str, value: float, low: float, high: float) -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(
            _(
                "{name} must lie between {low} and {high}.",
                name=name,
                low=number(low, 6),
                high=number(high, 6),
            )
        )


def check_output(path: str | Path) -> Path:
    target = Path(path)
    if target.is_dir() or not target.parent.is_dir():
        raise InputError(_("Cannot write {file}: name a file in a folder that exists.", file=path))
    return target
