"""Keeping some of a sheet's rows: those that the user asked for, of salmon, of one river."""

from dataclasses import replace
from typing import Any
from unicodedata import normalize

import pandas as pd

from salmon_core.language import _, whole
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.targets import ROD
from salmon_core.rivers.reading.problems import DataError, listed
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped, each, text_of, where
from salmon_core.rivers.reading.words.lexicon import SALMON
from salmon_core.rivers.reading.words.meanings import has_word, header_words, meaning_of, spellings
from salmon_core.rivers.schema.names import fold, squash
from salmon_core.rivers.schema.numbers import is_missing
from salmon_core.rivers.schema.spec import Cell

_SALMON = spellings(SALMON)
_REGION = meaning_of("region")


def select_rows(sheet: Shaped, options: ReadOptions, river: str | None) -> Shaped:
    """With no `river`, a column of rivers is handed on, to name them."""
    species = sheet.find("species")
    asked = {fold(header): values for header, values in options.where.items()}
    chosen = [at for at, header in enumerate(sheet.headers) if fold(header) in asked]
    for position in chosen:
        if position != species and position not in sheet.named.values():
            sheet = _keep(sheet, position, _matching(sheet, position, asked))
    sheet = _of_river(sheet, river)
    if species is None:
        return sheet
    if species not in chosen and any(map(_is_sea_age, sheet.distinct(species))):
        return _by_sea_age(sheet, species)
    kept = _matching(sheet, species, asked) if species in chosen else _salmon(sheet, species)
    if kept is None:
        text = _("Taken as salmon: {values}.", values=listed(sheet.distinct(species)))
        return sheet.noting(text, position=species).spending(species, "filter")
    others = sheet.cells[~kept]
    return replace(_keep(sheet, species, kept), other_species=others).spending(species, "filter")


def is_salmon(cell: Cell) -> bool:
    return "".join(header_words(normalize("NFKC", text_of(cell)).rstrip(". "))) in _SALMON


def _is_sea_age(cell: Cell) -> bool:
    meaning = meaning_of(text_of(cell))
    return bool(meaning.group) and meaning.understood


def _by_sea_age(sheet: Shaped, species: int) -> Shaped:
    """Catch returns list grilse as a species of their own."""
    kept = where(sheet.cells[species], lambda cell: is_salmon(cell) or _is_sea_age(cell))
    roles = tuple("group" if at == species else role for at, role in enumerate(sheet.roles))
    return replace(_keep(sheet, species, kept), roles=roles)


def _matching(sheet: Shaped, position: int, asked: dict[str, Any]) -> Any:
    wanted = asked[fold(sheet.headers[position])]
    found = {fold(text_of(cell)) for cell in sheet.cells[position].unique()}
    if absent := [value for value in wanted if fold(value) not in found]:
        text = _(
            "No row has {absent}. The values are: {values}.",
            absent=listed(absent),
            values=listed(sheet.distinct(position), 30),
        )
        raise DataError([sheet.problem(text, position=position, asks="where")])
    return where(sheet.cells[position], lambda cell: fold(text_of(cell)) in map(fold, wanted))


def _salmon(sheet: Shaped, position: int) -> Any:
    """None if the column cannot tell rows apart."""
    kept, values = where(sheet.cells[position], is_salmon), sheet.distinct(position)
    if len(values) > 1 and not kept.any():
        text = _("None of these is known as Atlantic salmon: {values}.", values=listed(values))
        raise DataError([sheet.problem(text, position=position, asks="where")])
    if len(values) > 1:
        return kept
    return kept | where(sheet.cells[position], is_missing) if kept.any() or not values else None


def _keep(sheet: Shaped, position: int, kept: Any) -> Shaped:
    if not kept.all():
        column = sheet.cells[position]
        text = _(
            "Only the rows of {kept} are read. Left out: {others} (rows: {count}).",
            kept=listed(column[kept].unique()),
            others=listed(column[~kept].unique()),
            count=whole((~kept).sum()),
        )
        sheet = replace(sheet, cells=sheet.cells[kept]).noting(text, position=position)
    # Values such as "upstream" or "Rod catch" go on to say what the rows count.
    says_more = any(meaning_of(text_of(cell)).understood for cell in sheet.sample(position))
    return sheet if sheet.roles[position] or says_more else sheet.spending(position, "filter")


def _of_river(sheet: Shaped, river: str | None) -> Shaped:
    found = [at for at in sheet.free if sheet.roles[at] == "river" and _names_rivers(sheet, at)]
    if not found:
        return sheet
    # The column that holds the river's name; else a river comes before its district or its streams.
    position = min(
        found,
        key=lambda at: (
            fold(river or "") not in map(_folded, sheet.sample(at)),
            has_word(sheet.headers[at], "district, stream, tributary, affluent, ruisseau"),
            not sheet.holds_text(at),
        ),
    )
    sheet = _with_namesakes_apart(sheet, position)
    names = sheet.distinct(position)
    if river is None:
        return replace(sheet, named={**sheet.named, "river": position})
    is_named = where(sheet.cells[position], lambda cell: fold(text_of(cell)) == fold(river))
    if len({fold(text_of(name)) for name in names}) > 1:
        if is_named.any():
            sheet = _keep(sheet, position, is_named)
        elif sheet.find("site", "zone", "dam") is not None and not holds_a_catch(sheet):
            sheet = _with_stations_apart(sheet, position)  # on a river's tributaries
            text = _("Taken as parts of {river}: {names}.", river=river, names=listed(names))
            sheet = sheet.noting(text, position=position)
        else:
            text = _("This file holds several rivers: {names}.", names=listed(names))
            raise DataError([sheet.problem(text, position=position, asks="rivers")])
    return sheet.spending(position, "river")


def holds_a_catch(sheet: Shaped) -> bool:
    """Whose places would be added up."""
    return sheet.find("pass") is None and any(meaning_of(x).measure in ROD for x in sheet.headers)


def _with_stations_apart(sheet: Shaped, stream: int) -> Shaped:
    """Two streams may each have a station 1."""
    site, cells = sheet.find("site"), sheet.cells.copy(deep=False)
    if site is None or not cells[[site, stream]].drop_duplicates()[site].duplicated().any():
        return sheet
    cells[site] = pd.Series(
        each(cells[stream], text_of) + " " + each(cells[site], text_of), cells.index, object
    )
    return replace(sheet, cells=cells)


def _with_namesakes_apart(sheet: Shaped, position: int) -> Shaped:
    """Britain has several Esks and Avons: one name in two regions, in one year, is two rivers."""
    region = next((at for at in sheet.free if meaning_of(sheet.headers[at]) == _REGION), None)
    if region is None or (year := sheet.find(*YEAR_ROLES)) is None:
        return sheet
    known = sheet.cells[[position, year, region]].drop_duplicates()
    known = known[~where(known[region], is_missing)].map(_folded).drop_duplicates()
    if not (shared := set(known.loc[known.duplicated([position, year]).to_numpy(), position])):
        return sheet
    cells = sheet.cells.copy(deep=False)
    rows = zip(cells[position], cells[region], strict=True)
    names = [
        f"{text_of(x)} ({text_of(within)})" if _folded(x) in shared else x for x, within in rows
    ]
    cells[position] = pd.Series(names, cells.index, object)
    text = _(
        "Taken as different rivers, since they lie in different regions: {names}.",
        names=listed(x for x in sheet.distinct(position) if _folded(x) in shared),
    )
    return replace(sheet, cells=cells).noting(text, position=position)


def _folded(cell: Cell) -> str:
    return fold(text_of(cell))


def _names_rivers(sheet: Shaped, position: int) -> bool:
    """ "Stock" also heads a number of spawners, and "cours d'eau" the stream of a zone."""
    header = squash(sheet.headers[position])
    if header in (squash("cours d'eau"), "stream") and sheet.find(*YEAR_ROLES) is None:
        return sheet.find("zone") is None
    return sheet.holds_text(position) or (
        header not in ("stock", "population") and bool(sheet.sample(position))
    )
