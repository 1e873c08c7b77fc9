"""Matching a header to a column of one of Salar's tables. Only a unit may be left over."""

from functools import cache, lru_cache

from salmon_core.rivers.reading.words import lexicon
from salmon_core.rivers.reading.words.meanings import header_words, meaning_of, role_of, spellings
from salmon_core.rivers.schema.catalogue import LAYOUTS
from salmon_core.rivers.schema.spec import Column, Kind

_PLAIN = spellings(
    "nb, n, no, nbre, number, nombre, effectif, count, fish, poisson, ind, individual, individu, "
    "total, yyyy, aaaa, name, nom, code, id, estimated, estimé, salmon, saumon"
)
_MULTIPLES = spellings(", ".join(lexicon.FACETS["multiple"].values()))
_DENSITY = spellings("per, m2, 100, 100m2, ha, hectare, km, km2, density, densité")
_AREA = spellings("m2, m, 100, 100m2, ha, hectare, km2, riffle, equivalent, radier, fished, pêchée")
_SHARE = spellings("%, percent, pct, pourcentage")
_OWN_UNITS = spellings("kg, t, tonnes, adults, adultes, eggs, œufs, parr, tacons, smolts, 0+")


@lru_cache(maxsize=65536)
def match_rank(header: str, column: Column) -> tuple[int, int] | None:
    """How well a header names a column: lower is better, None is not at all."""
    found = header_words(header)
    units = _units(column)
    # A word such as "eggs" may be the name in one header and the unit in another.
    readings = (
        found,
        *([w for w in found if w not in drop] for drop in (units - _OWN_UNITS, units)),
    )
    for tier, names in enumerate(_names(column)):
        for stripped, reading in enumerate(readings):
            if "".join(reading) in names:
                return tier, stripped
    return None


def multiple_for(header: str, column: Column) -> float:
    """The factor to the column's own unit. A name such as `97.5%` states no unit."""
    rank, meaning = match_rank(header, column), meaning_of(header)
    if rank is not None and rank[1] == 0:
        return 1.0
    if column.kind is Kind.SHARE:
        return 0.01 if meaning.percent else 1.0
    area = meaning.area_unit if column.name.endswith("_m2") else ""
    return float(meaning.multiple or 1) * float(area or 1)


def is_unwanted_density(header: str, column: Column) -> bool:
    """Whether a column of numbers of fish, or of areas, was given per unit of area."""
    rank = match_rank(header, column)
    return column.numeric and meaning_of(header).form == "density" and (not rank or rank[1] > 0)


def is_known(text: str) -> bool:
    if len(text) >= 200:
        return False
    bare = "".join(word for word in header_words(text) if word not in _PLAIN | _AREA)
    named = not _all_names().isdisjoint({bare, "".join(header_words(text))})
    return named or bool(role_of(text)) or meaning_of(text).understood


@cache
def _units(column: Column) -> frozenset[str]:
    """The words that a header may add to this column's name."""
    if column.kind is Kind.SHARE:
        return _PLAIN | _SHARE
    if column.kind is Kind.YEAR or not column.numeric:
        return _PLAIN
    if column.name.startswith(("stock", "recruits")):  # pairs keep the user's own units
        return _PLAIN | _MULTIPLES | _DENSITY | _OWN_UNITS
    if column.name.endswith(("_m2", "_m")):
        return _PLAIN | _MULTIPLES | _AREA
    return _PLAIN | _MULTIPLES | _DENSITY | spellings("m3, s" if "flow" in column.name else "n")


@cache
def _names(column: Column) -> tuple[frozenset[str], ...]:
    tiers = (column.name, column.french, *column.aliases), column.weak_aliases
    return tuple(frozenset("".join(header_words(name)) for name in names) for names in tiers)


@cache
def _all_names() -> frozenset[str]:
    columns = (column for table in LAYOUTS.values() for column in table.columns)
    return frozenset(name for column in columns for names in _names(column) for name in names)
