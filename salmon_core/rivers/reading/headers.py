"""Recognising column headers and the units written in them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache

from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.names import squash, words
from salmon_core.rivers.schema.spec import Column

_BRACKETS = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_MULTIPLES = {
    "thousand": 1e3, "millier": 1e3, "mille": 1e3, "1000": 1e3, "x1000": 1e3, "000": 1e3,
    "000s": 1e3, "k": 1e3, "million": 1e6, "ha": 1e4, "hectare": 1e4, "km2": 1e6, "%": 0.01,
}  # fmt: skip
_UNIT_WORDS = frozenset(
    {"per", "m2", "m", "100", "100m2", "nb", "n", "no", "nbre", "number", "nombre", "effectif",
     "count", "fish", "poisson", "ind", "individual", "individu", "density", "densite", "total",
     "yyyy", "aaaa", *_MULTIPLES}
)  # fmt: skip


@dataclass(frozen=True)
class Header:
    text: str
    spellings: tuple[str, ...]  # from the whole header down to its bare name
    words: frozenset[str]

    @property
    def per_m2(self) -> bool:
        return {"per", "m2"} <= self.words and self.multiple == 1

    @property
    def is_density(self) -> bool:
        area = self.words & {"m2", "100m2", "ha", "hectare", "km2", "km"}
        return bool(self.words & {"density", "densite"} or ("per" in self.words and area))

    @property
    def multiple(self) -> float:
        """What the header says its numbers are counted in: thousands, hectares, per cent…"""
        if "100m2" in self.words or {"100", "m2"} <= self.words:
            return 100.0
        return next((size for word, size in _MULTIPLES.items() if word in self.words), 1.0)


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    outside = words(_BRACKETS.sub(" ", text))
    bare = [word for word in outside if word not in _UNIT_WORDS]
    spellings = (squash(text), "".join(outside), "".join(bare))
    return Header(text.strip(), spellings, frozenset(words(text)))


def match_rank(header: Header, column: Column) -> tuple[int, int] | None:
    """How well a header names a column: lower is better, None is not at all."""
    for tier, names in enumerate(_spellings(column)):
        for stripped, spelling in enumerate(header.spellings):
            if spelling in names:
                return tier, stripped
    return None


def multiple_for(header: Header, column: Column) -> float:
    """The factor to the column's own unit. A name such as `97.5%` states no unit."""
    rank = match_rank(header, column)
    return 1.0 if rank is not None and rank[1] == 0 else header.multiple


def is_unwanted_density(header: Header, column: Column) -> bool:
    """Whether a column of numbers of fish, or of areas, was given per unit of area."""
    rank = match_rank(header, column)
    return column.numeric and header.is_density and (rank is None or rank[1] > 0)


def is_known(text: str) -> bool:
    return len(text) < 200 and not _all_spellings().isdisjoint(parse_header(text).spellings)


@cache
def _spellings(column: Column) -> tuple[frozenset[str], frozenset[str]]:
    strong = (column.name, column.french, *column.aliases)
    return frozenset(map(squash, strong)), frozenset(map(squash, column.weak_aliases))


@cache
def _all_spellings() -> frozenset[str]:
    def every() -> Iterator[str]:
        for table in LAYOUTS.values():
            for column in table.columns:
                for names in _spellings(column):
                    yield from names

    return frozenset(every())
