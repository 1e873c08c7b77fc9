"""Recognising which table each sheet of a user's file holds."""

from collections.abc import Iterable
from dataclasses import replace

from salmon_core.language import _
from salmon_core.rivers.reading.grids import Grid
from salmon_core.rivers.reading.headers import match_rank
from salmon_core.rivers.reading.layout import Layout, find_layout, match_columns
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.reader import ReadOptions, Sheet, implied_stage, read_sheet
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.schema.catalogue import ESTIMATES, LAYOUTS, SERIES
from salmon_core.rivers.schema.names import quote, squash
from salmon_core.rivers.schema.spec import Table

GUIDE_SHEETS = {"en": ("Read me", "Example"), "fr": ("Lisez-moi", "Exemple")}
_GUIDES = {squash(name) for names in GUIDE_SHEETS.values() for name in names}
_BY_NAME = {
    squash(name): table for table in LAYOUTS.values() for name in (table.name, table.french)
}


class _Unrecognised(DataError):
    """A sheet that looks like none of our tables."""


def read_spreadsheet(name: str, grids: Iterable[Grid], options: ReadOptions) -> Upload:
    sheets: list[Sheet] = []
    problems: list[Problem] = []
    strangers: list[Problem] = []
    for grid in grids:
        is_guide = not grid.delimiter and squash(grid.name) in _GUIDES
        if is_guide or not any(any(cell != "" for cell in row) for row in grid.rows):
            continue
        try:
            sheet = read_sheet(grid, identify(grid, options), options)
        except _Unrecognised as error:
            strangers += error.problems
        except DataError as error:
            problems += error.problems
        else:
            sheets.append(_as_estimates(sheet, options) if sheet.table is SERIES else sheet)
    sheets = [sheet for sheet in sheets if len(sheet.frame)]
    if problems or not sheets:
        raise DataError(problems or strangers or [Problem(_("There is no row of data."), name)])
    return Upload(name, tuple(sheets), tuple(strangers))


def identify(grid: Grid, options: ReadOptions) -> Table:
    """By the user's word, else by the sheet's name, else by its headers."""
    named = _BY_NAME.get(squash(grid.name))
    if options.table and not (named and not grid.delimiter):
        return LAYOUTS[options.table]
    layout = find_layout(grid, options.columns)
    scores = {table: _score(layout, table, options) for table in LAYOUTS.values()}
    best = [table for table, score in scores.items() if score == max(scores.values()) > 0]
    if named and (scores[named] > 0 or not best):
        return named
    if len(best) == 1:
        return best[0]
    if best:
        text = _(
            "This sheet could be any of: {tables}. Name it after one, or say which with --table.",
            tables=", ".join(table.name for table in best),
        )
        raise DataError([layout.problem(text)])
    text = _(
        "Not read: its headers ({headers}) fit none of Salar's tables. Use the template's, or "
        "give --table and --column NAME=HEADER.",
        headers=", ".join(quote(header.text) for header in layout.headers if header.text),
    )
    raise _Unrecognised([layout.problem(text)])


def _score(layout: Layout, table: Table, options: ReadOptions) -> float:
    """The number of columns recognised. A sheet that lacks only its stage still counts."""
    positions, problems = match_columns(layout, table, options.columns, ["stage"])
    unsure = [problem for problem in problems if problem.column]  # two headers for one column
    if len(problems) > len(unsure) or not (unsure or set(positions) - {*table.key, "note"}):
        return 0
    if table.name == "fishery" and set(positions) <= {*table.key, "note", "released"}:
        return 0
    score = float(len(unsure))
    for name, position in positions.items():
        rank = match_rank(layout.headers[position], table.column(name))
        score += 0.75 if rank and rank[0] and name not in options.columns else 1
    lacks_stage = "stage" in table.names and "stage" not in positions
    return score - 0.1 * (lacks_stage and not implied_stage(layout.grid, table, options))


def _as_estimates(sheet: Sheet, options: ReadOptions) -> Sheet:
    """One row for each filled cell. An empty cell is a missing year, never a zero."""
    long = sheet.frame.melt("year", value_name="median", ignore_index=False).dropna()
    parts = long["variable"].str.partition("_")
    if len(long):
        long = long.assign(stage=parts[0], group=parts[2])
    if options.stage == "spawners" and len(long):  # for bare 1SW and MSW columns
        long["stage"] = long["stage"].replace("adults", "spawners")
    return replace(sheet, table=ESTIMATES, frame=ESTIMATES.conform(long))
