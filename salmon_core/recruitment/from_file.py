"""Stock and recruits from a file that is not imported, read as an import would read it."""

from dataclasses import replace
from pathlib import Path

from salmon_core.common.errors import MissingDataError
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.recruitment.pairs import (
    FEWEST_PAIRS,
    NoScatterError,
    Pairs,
    river_pairs,
    table_pairs,
)
from salmon_core.rivers.reading.cells.grids import read_grids
from salmon_core.rivers.reading.cells.limits import read_file
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, Problem, listed
from salmon_core.rivers.reading.reader import read_spreadsheet
from salmon_core.rivers.schema.catalogue import STOCK_RECRUITMENT
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.merge import merge


def file_pairs(path: Path, options: ReadOptions) -> tuple[Pairs, list[Problem]]:
    """The pairs that an import of the file would give, and a note for each thing left out."""
    grids = read_grids(path.name, read_file(path))
    upload = read_spreadsheet(path.name, grids, None, options)
    if len(upload.rivers) > 1:
        text = _("This file holds several rivers: {names}.", names=listed(upload.rivers))
        raise DataError([Problem(f"{text} " + _("Import it, then name one of them."), path.name)])
    river, notes = merge(River(path.name, {}), upload).river, upload.all_notes
    if "stock_recruitment" not in river.tables and _outnumber_their_run(river):
        upload = read_spreadsheet(
            path.name, grids, None, replace(options, table="stock_recruitment")
        )
        river = merge(River(path.name, {}), upload).river
        text = _("Spawners outnumber returns, so each row's returns are taken as their offspring.")
        notes = [*upload.all_notes, Problem(text, path.name)]
    text = _("Left out: the stock or the recruits are missing or zero.")
    for sheet in (sheet for sheet in upload.sheets if sheet.table is STOCK_RECRUITMENT):
        unusable = sheet.frame[~(sheet.frame[["stock", "recruits"]] > 0).all(axis=1)]
        notes += [Problem(text, sheet.label, int(row)) for row in unusable.index]
    try:
        pairs = river_pairs(river)
    except NoScatterError:
        raise
    except MissingDataError:
        raise DataError([*notes, _too_few(river)]) from None
    if pairs.derived:
        text = _(
            "These are counts by calendar year: juveniles are paired with their parents' year."
        )
        notes.append(Problem(text, path.name))
    return replace(pairs, river=None), notes


def _outnumber_their_run(river: River) -> bool:
    """Spawners beside nothing but returns, and too many to be those same fish."""
    if set(river.table("estimates")["stage"]) != {"adults", "spawners"}:
        return False
    shares = stage_series(river, "spawners") / stage_series(river, "adults")
    return int((shares.medians() > 1).sum()) > len(shares) / 10


def _too_few(river: River) -> Problem:
    if "stock_recruitment" in river.tables:
        text = _(
            "Only {count:# year has|# years have} a stock and recruits above zero. Give at least "
            "{fewest}.",
            count=len(table_pairs(river.tables["stock_recruitment"]).years),
            fewest=FEWEST_PAIRS,
        )
        return Problem(text, river.name)
    text = _(
        "Read as counts by calendar year, this file gives fewer than {fewest} years of spawners "
        "and their offspring. If each row holds a stock and its own recruits, head the columns "
        "“stock” and “recruits”.",
        fewest=FEWEST_PAIRS,
    )
    return Problem(text, river.name, asks="columns")
