"""Comparing names as people write them."""

import re
import unicodedata
from functools import lru_cache

_LONGEST_QUOTE = 60
_LIGATURES = str.maketrans({"œ": "oe", "æ": "ae", "’": "'"})
_FILLERS = frozenset({"de", "d", "du", "des", "la", "le", "l", "of", "the", "en", "in"})


def fold(name: str) -> str:
    """A name without its case, accents and extra spaces."""
    decomposed = unicodedata.normalize("NFKD", name).casefold().translate(_LIGATURES)
    kept = (char for char in decomposed if unicodedata.category(char) not in ("Mn", "Cf"))
    return " ".join("".join(kept).split())


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a header or a code, singular, whatever separates them."""
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)  # q0.25 and q025 are different quantiles
    spaced = re.sub(r"(?<=[a-zé])(?=[A-Z][a-z])", " ", text).replace("/", " per ")
    found = re.findall(r"(?:[^\W_]|(?<=\d)\.(?=\d))+|%", fold(spaced))
    singular = (re.sub(r"(?<=.[^s])s$|(?<=[aeo]u)x$", "", word) for word in found)
    return tuple("per" if word == "par" else word for word in singular if word not in _FILLERS)


def squash(text: str) -> str:
    """One spelling for `Brood year`, `brood.years` and `BroodYear`."""
    return "".join(words(text))


def quote(value: object) -> str:
    """A cell's content, short enough for a message."""
    text = f"{value:g}" if isinstance(value, float) else " ".join(str(value).split())
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
