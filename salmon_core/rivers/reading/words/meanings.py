"""What a header or a label says, word by word."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache, lru_cache
from typing import Any

from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.schema.names import fold, words

_LONGEST_PHRASE = 5
_SHORTEST_CORRECTED = 7
_POINTS = {"025": 2.5, "05": 5.0, "975": 97.5}  # as in q025
# Two words of one facet that make sense together, and what they then mean.
_TOGETHER = {
    frozenset(pair.split()): pair.split()[-1]
    for pair in (
        "adults spawners", "fry parr", "catch rod", "catch kept", "catch released", "catch trap",
        "rod kept", "rod released", "rod exploitation", "released stocked", "area wetted_area_m2",
        "counter efficiency",
    )
}  # fmt: skip


@dataclass(frozen=True)
class Meaning:
    """One value for each facet of the lexicon, empty where the text is silent."""

    stage: str = ""
    young: str = ""
    measure: str = ""
    gear: str = ""
    summer: str = ""
    direction: str = ""
    group: str = ""
    origin: str = ""
    sex: str = ""
    month: str = ""
    statistic: str = ""
    form: str = ""
    percent: str = ""
    multiple: str = ""
    area_unit: str = ""
    age: str = ""  # a total age, or river.sea
    point: str = ""  # a percentage in the text: a quantile, or the level of an interval
    number: str = ""  # it holds a word such as "count"
    unknown: tuple[str, ...] = ()

    @property
    def understood(self) -> bool:
        return not self.unknown and self != Meaning()

    @property
    def has_subject(self) -> bool:
        """Whether it says what was counted."""
        return bool(self.stage or self.young or self.measure or self.direction or self.gear)

    @property
    def is_bare_number(self) -> bool:
        return self.understood and not replace(self, number="", multiple="").understood

    @property
    def is_spread(self) -> bool:
        return self.statistic not in ("", "median") or self.point not in ("", "50")

    @property
    def series(self) -> "Meaning":
        """What a value and the columns of its uncertainty have in common."""
        percent = "" if self.statistic == "cv" or self.form == "rate" else self.percent
        return replace(self, statistic="", point="", number="", multiple="", percent=percent)


@lru_cache(maxsize=8192)
def header_words(text: str) -> tuple[str, ...]:
    """The words of a header, with the signs that change its meaning spelled out."""
    for pattern, spelled in (
        (r"[x×]?\s*(10\^6|10⁶|1e\+?0?6)", " million "),
        (r"[x×]?\s*(10\^3|10³|1e\+?0?3|\b1[ ,]000\b)", " thousand "),
        (r"(?<=[a-z])(?=[A-Z]|\d[SH+])", " "),
        (r"(?<=\d)\s*\+", "plus "),
        (r"(?i)\bfry\s*(\+|&|/|and)\s*parr|alevins?\s*(\+|&|/|et)\s*tacons?", "parr older"),
        (r"(?i)[<≤]\s*3\s*kg", " small "),
        (r"(?i)\b3\s*[-–]\s*7\s*kg", " medium "),
        (r"(?i)[>≥]\s*7\s*kg", " large "),
        (r"(?i)<\s*63\s*cm", " small "),  # Canada's two sizes
        (r"(?i)(>=?|≥)\s*63\s*cm", " large "),
        (r"[<>≤≥]\s*0plus", " older "),
        (r"[<>≤≥]", " beyond "),
        (r"\bn°|\bN°|#", " no "),
    ):
        text = re.sub(pattern, spelled, text)
    return words(text)


@lru_cache(maxsize=256)
def spellings(phrases: str) -> frozenset[str]:
    return frozenset("".join(header_words(phrase)) for phrase in phrases.split(","))


@lru_cache(maxsize=8192)
def role_of(header: str) -> str:
    """The role in the lexicon that a header names, if any."""
    if len(roles := set(map(role_of, _in_two_languages(header)))) == 1 and all(roles):
        return roles.pop()
    found = header_words(header[:200])
    bare = [word for word in found if word not in _role_extras()]
    return _roles().get("".join(found)) or _roles().get("".join(bare), "")


@lru_cache(maxsize=8192)
def meaning_of(text: str) -> Meaning:
    halves = [meaning_of(half) for half in _in_two_languages(text)]
    if halves and halves[0].understood and halves[0] == halves[1]:
        return halves[0]
    facets: dict[str, Any] = {}
    unknown: list[str] = []
    left = header_words(text[:200])
    while left:
        length, facet, value = _next_phrase(left)
        known = facets.get(facet, value)
        if facet and (known == value or frozenset((known, value)) in _TOGETHER):
            facets[facet] = _TOGETHER.get(frozenset((known, value)), value)
        else:
            unknown.append(" ".join(left[:length]).replace("plu", "+"))
        left = left[length:]
    facets.pop("small", None)
    if "gear" in facets and (facets.get("direction") or facets.get("measure") == "counter"):
        del facets["gear"]  # "net upstream count" has nothing to do with nets
    return Meaning(**facets, unknown=tuple(unknown))


def has_word(text: str, phrases: str) -> bool:
    """Whether the text holds one of a list of the lexicon's single words."""
    return not spellings(phrases).isdisjoint(header_words(text))


def is_one_of(text: str, phrases: str) -> bool:
    return "".join(header_words(text)) in spellings(phrases)


def other_species(text: str, beside: str = "") -> str:
    """The species that a name or a title speaks of, unless it or what is beside it names salmon."""
    text = fold(text.replace("_", " ")).replace("ø", "o")
    found, rest = re.search(lexicon.OTHER_SPECIES, text), f"{text} {fold(beside)}"
    names_salmon = re.search(
        r"\b(salmon|saumons?|laks|grilse)\b", re.sub(lexicon.OTHER_SPECIES, "", rest)
    )
    return found[0] if found and not names_salmon else ""


def _in_two_languages(text: str) -> list[str]:
    """The halves of a header such as `Year / Année`. They are one only if they mean the same."""
    halves = re.split(r"[/|]", text[:200])
    return halves if len(halves) == 2 else []


def _next_phrase(left: tuple[str, ...]) -> tuple[int, str, str]:
    """The length, facet and value of the longest phrase that starts here."""
    first, second = left[0], "".join(left[1:2])
    if second == "%" and re.fullmatch(r"[1-9]\d(\.\d)?|[125]|[02]\.5", first):
        return 2, "point", first
    if quantile := re.fullmatch(r"[qp](0\.\d+|\d\d?(?:\.\d)?|025|975)", first):
        digits = quantile[1]
        point = _POINTS.get(digits) or float(digits) * (100 if digits.startswith("0.") else 1)
        return 1, "point", f"{point:g}"
    for length in range(min(_LONGEST_PHRASE, len(left)), 0, -1):
        if phrase := _phrases().get("".join(left[:length])):
            return length, *phrase
    for length in (2, 1):
        text = "".join(left[:length])
        if age := re.fullmatch(
            r"(?:age|a)([1-9])|([1-9])(?:an|yr|year)|(?:age|a)?(\d\.\d)(?:plu)?", text
        ):
            return length, "age", age[1] or age[2] or age[3]
        if re.fullmatch(r"(age)?[1-9]plu", text):
            return length, "young", "older"
    return 1, *_misspelt(first)


def _misspelt(word: str) -> tuple[str, str]:
    """A long word that is one slip away from a life stage, as in "escapment"."""
    alike = [
        known
        for known, (facet, _value) in _phrases().items()
        if facet == "stage" and known[:2] == word[:2] and known[-1] == word[-1]
        and abs(len(known) - len(word)) <= 1
    ]  # fmt: skip
    close = get_close_matches(word, alike, 1, 0.87) if len(word) >= _SHORTEST_CORRECTED else []
    return _phrases()[close[0]] if close else ("", "")


@cache
def _phrases() -> dict[str, tuple[str, str]]:
    facets = {"number": {"yes": lexicon.NUMBERS}, "small": {"": lexicon.SMALL_WORDS}}
    return {
        spelling: (facet, value)
        for facet, values in (facets | lexicon.FACETS).items()
        for value, phrases in values.items()
        for spelling in spellings(phrases)
    }


@cache
def _roles() -> dict[str, str]:
    return {
        name: role for role, phrases in lexicon.ROLES.items() for name in spellings(phrases) if name
    }


@cache
def _role_extras() -> frozenset[str]:
    return spellings(lexicon.ROLE_EXTRAS)


def interval_level(lower: Meaning, upper: Meaning) -> float | None:
    """The probability between two bounds: NaN if they do not say, None if they disagree."""
    low, high = (float(bound.point or "nan") for bound in (lower, upper))
    if low < 50:  # quantiles: 5% and 95% bound 90%
        return round(1 - low / 50, 6) if abs(low + high - 100) < 1e-6 else None
    stated = {bound.point for bound in (lower, upper) if bound.point}
    return None if len(stated) > 1 else float(next(iter(stated), "nan")) / 100


def statistic_column(meaning: Meaning) -> str:
    """The column of `estimates` that a header stands for; `cv` and `se` become an interval."""
    if meaning.statistic or not meaning.point:
        return meaning.statistic or "median"
    quartiles = {"25": "q25", "50": "median", "75": "q75"}
    return quartiles.get(meaning.point, "lower" if float(meaning.point) < 50 else "upper")
