"""Every word and number that a user reads. English is the source language.

Wrap a sentence in `_`, run `make messages`, and write its French in `fr/`, which has one
catalogue for each subject. `labels.py` names coded values.

Words that agree with a number are written `{count:# year has|# years have}`: the singular, then the
plural, with `#` for the number. Each language has its own rule, and may use this where English does
not.
"""

import math
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import cache
from pathlib import Path
from string import Formatter

LANGUAGES = {"en": "English", "fr": "Français"}
_NARROW_SPACE = "\u202f"
# Numbers as they are shown. French keeps the singular under two.
_SINGULAR = {"en": re.compile(r"[+−-]?1"), "fr": re.compile(r"[+−-]?[01]([.,]\d+)?")}

# Each visitor runs in a thread of their own, so the language cannot be a plain global.
_language: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    return _language.get()


def set_language(code: str) -> None:
    _language.set(code)


@contextmanager
def using_language(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def negotiate(preferences: Iterable[str | None]) -> str:
    """The first language we have among tags such as `fr-CA` or `fr_FR.UTF-8`."""
    codes = (tag.strip()[:2].lower() for tag in preferences if tag)
    return next((code for code in codes if code in LANGUAGES), "en")


def system_language() -> str:
    variables = ("SALAR_LANG", "LC_ALL", "LC_MESSAGES", "LANG")
    return negotiate([next(filter(None, map(os.environ.get, variables)), None)])


def catalogue_folder(code: str) -> Path:
    return Path(__file__).parent / code


@cache
def translations(code: str) -> dict[str, str]:
    """Read from the `.po` files themselves, so that no compiled file can fall behind."""
    if code == "en":
        return {}
    from babel.messages import pofile

    found: dict[str, str] = {}
    for path in catalogue_folder(code).glob("*.po"):
        with path.open("rb") as source:
            found |= {str(x.id): str(x.string) for x in pofile.read_po(source) if x.id and x.string}
    return found


class _Agreeing(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if "|" not in format_spec:
            return format(value, format_spec)
        singular, plural = format_spec.split("|")
        is_singular = _SINGULAR[language()].fullmatch(str(value))
        return (singular if is_singular else plural).replace("#", str(value))


class _Template(str):
    """A message whose words still agree if it is filled later."""

    def format(self, *_unnamed: object, **values: object) -> str:
        return _Agreeing().format(self, **values)


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill its `{placeholders}`."""
    text = translations(language()).get(message, message)
    text = _Template(text) if "|" in text else text
    return text.format(**values) if values else text


def N_(message: str) -> str:
    """Mark a message for the catalogue; `_` translates it when it is shown."""
    return message


def number(value: float, digits: int = 3) -> str:
    """A number to `digits` significant digits, with the language's separators."""
    if not math.isfinite(value):
        return "–"
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
    text = f"{rounded:,.{decimals}f}"
    return _separators(text.rstrip("0").rstrip(".") if decimals else text)


def whole(value: float) -> str:
    return _separators(f"{value:,.0f}") if math.isfinite(value) else "–"


def about(fish: float) -> str:
    """A projected number, whose last digits would mean nothing: 874 is 870, and 2,268 is 2,250."""
    steps = (base * 10**power for power in range(10) for base in (1, 5))
    step = max((x for x in steps if x <= abs(fish) / 40), default=1)
    return whole(round(fish / step) * step)


def signed(value: float, write: Callable[[float], str] = about) -> str:
    text = write(abs(value))
    return text if text == write(0) else ("+" if value > 0 else "−") + text


def percent(share: float, decimals: int = 0) -> str:
    sign = f"{_NARROW_SPACE}%" if language() == "fr" else "%"
    return _separators(f"{100 * share:,.{decimals}f}") + sign


def probability(value: float) -> str:
    """A percentage that never claims certainty, which draws from a model cannot give."""
    if value < 0.01:
        return f"< {percent(0.01)}"
    return f"> {percent(0.99)}" if value > 0.99 else percent(value)


def day_name(day: date, short: bool = False) -> str:
    """Such as "15 July", without its year."""
    from babel.dates import format_date

    month = format_date(day, "MMM" if short else "MMMM", language())
    return f"{'1er' if day.day == 1 and language() == 'fr' else day.day}\u00a0{month}"


def _separators(text: str) -> str:
    return text.replace(",", _NARROW_SPACE).replace(".", ",") if language() == "fr" else text
