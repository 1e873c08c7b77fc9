"""The reader's steps, in order. Each hands the next a plain value."""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.grids import Grid
from salmon_core.rivers.reading.checks.account import account
from salmon_core.rivers.reading.checks.doubts import doubts, surrounding_doubts
from salmon_core.rivers.reading.checks.rules import BETWEEN_ROWS, check_rules
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.options import read_options as read_options
from salmon_core.rivers.reading.plan.columns import Unrecognised, plan_columns
from salmon_core.rivers.reading.plan.context import sheet_subject
from salmon_core.rivers.reading.plan.parts import Plan
from salmon_core.rivers.reading.plan.reshaping import reshape
from salmon_core.rivers.reading.plan.roles import is_sheet, unexplained, with_roles
from salmon_core.rivers.reading.plan.selection import select_rows
from salmon_core.rivers.reading.plan.tidy import tidy_plan
from salmon_core.rivers.reading.problems import DataError, Problem, listed
from salmon_core.rivers.reading.records.gathering import gather
from salmon_core.rivers.reading.records.sheets import sheets_added_up
from salmon_core.rivers.reading.records.values import read_values
from salmon_core.rivers.reading.table.outages import with_outages
from salmon_core.rivers.reading.table.shape import find_headers, shape
from salmon_core.rivers.reading.table.shaped import Shaped
from salmon_core.rivers.reading.upload import Sheet, Upload, Use
from salmon_core.rivers.reading.words.meanings import meaning_of, other_species
from salmon_core.rivers.schema.names import fold, squash
from salmon_core.rivers.schema.numbers import is_missing
from salmon_core.rivers.schema.spec import Table

GUIDE_SHEETS = {"en": ("Read me", "Example"), "fr": ("Lisez-moi", "Exemple")}
_GUIDES = {squash(name) for names in GUIDE_SHEETS.values() for name in names}

_TABLES_OF = {
    "rod_catch": ("fishery",),
    "trap_catch": ("trapping",),
    "counter": ("counts",),
    "spawners_seen": ("counts",),
    "parr": ("electrofishing", "calibration"),
    "adults": ("fishery", "redds"),
}

# The options that were confirmed for an earlier file with the same headers.
Recall = Callable[[str], ReadOptions]


def read_spreadsheet(
    name: str,
    grids: Sequence[Grid],
    river: str | None,
    options: ReadOptions,
    recall: Recall | None = None,
) -> Upload:
    """Read every sheet, or raise one error that lists all their problems.

    With no `river`, each table read says which river the file gives for it.
    """
    limits.check_sheets(name, len(grids))
    notes = [note for grid in grids if not holds_data(grid) for note in grid.notes]
    grids = [grid for grid in grids if holds_data(grid)]
    signature = _signature(grids, [find_headers(grid)[2] for grid in grids])
    if not options and recall and (options := recall(signature)):
        notes.append(
            Problem(_("Read with the choices that were made for these headers before."), name)
        )
    grids, unread = _chosen_sheets(name, grids, options)
    notes += unread
    headers = [find_headers(grid, options.chosen)[2] for grid in grids]
    _check_headers(name, options, headers)
    # Sheets that are all alike, and name no river, are each named after theirs.
    by_sheet = river is None and len(grids) > 1 and all(own == headers[0] for own in headers)
    by_sheet &= not any(meaning_of(x.name).month or x.name.isdigit() for x in grids)
    read: list[Upload] = []
    problems: list[Problem] = []
    strangers: list[Problem] = []
    for grid in grids:
        try:
            shaped = select_rows(shape(grid, options, river=river or ""), options, river)
            shaped = reshape(with_roles(with_outages(shaped), options), options, river)
            if by_sheet and "river" not in shaped.named:
                shaped = shaped.with_column("river", _("name of the sheet"), grid.name)
            read += (
                [_read(shaped, plan_columns(shaped, options), options)] if len(shaped.cells) else []
            )
        except Unrecognised as error:
            strangers += error.problems
        except DataError as error:
            problems += error.problems
    sheets = tuple(sheet for part in read for sheet in part.sheets if len(sheet.frame))
    if any(map(is_sheet, options.headers_of("sum"))):
        sheets = tuple(sheets_added_up(sheets))
    notes += [note for part in read for note in part.notes]
    if problems or not sheets:
        raise DataError(
            problems or strangers or [*notes, Problem(_("There is no row of data."), name)]
        )
    upload = Upload(
        name,
        sheets,
        (*strangers, *notes),
        replaces=frozenset().union(*(part.replaces for part in read)),
        uses=tuple(use for part in read for use in part.uses),
        account=tuple(line for part in read for line in part.account),
        signature=signature,
        options=options,
    )
    if dropped := [*_flags_dropped(upload)]:
        raise DataError([*dropped, *(note for note in upload.notes if note.asks == "columns")])
    return upload


def _chosen_sheets(
    name: str, grids: list[Grid], options: ReadOptions
) -> tuple[list[Grid], list[Problem]]:
    """Those that the user named, else all but those named after another species."""
    names = [grid.name for grid in grids]
    if absent := [x for x in options.sheets if fold(x) not in map(fold, names)]:
        text = _(
            "No sheet is called {absent}. The sheets are: {names}.",
            absent=listed(absent),
            names=listed(names, 30),
        )
        raise DataError([Problem(text, name, asks="sheet")])
    if options.sheets:
        return [grid for grid in grids if fold(grid.name) in map(fold, options.sheets)], []
    others = [grid for grid in grids if other_species(grid.name)]
    if len(others) == len(grids):
        return grids, []
    text = _("Not read: its name is that of another species.")
    return [x for x in grids if not other_species(x.name)], [Problem(text, x.label) for x in others]


def _flags_dropped(upload: Upload) -> Iterator[Problem]:
    """A choice that had no effect is refused, since its user expects other figures."""
    options, used = upload.options, {fold(use.header) for use in upload.uses}
    for header, name in options.chosen.items():
        if header not in used and not is_sheet(header):
            text = _("“{header}” could not be read as “{name}”.", header=header, name=name)
            yield Problem(text, upload.name, asks="columns")
    tables = {sheet.table.name for sheet in upload.sheets}
    if options.table not in (None, "series", *tables):
        yield Problem(
            _("No row fits the table “{table}”.", table=options.table), upload.name, asks="table"
        )
    stages = {
        x
        for sheet in upload.sheets
        if "stage" in sheet.frame
        for x in sheet.frame["stage"].unique()
    }
    if options.stage and not {
        options.stage,
        *_TABLES_OF.get(options.stage, ()),
        "stock_recruitment",
    } & (stages | tables):
        text = _(
            "The headers say that these numbers are not “{stage}”. Leave that choice out.",
            stage=options.stage,
        )
        yield Problem(text, upload.name, asks="columns")


def read_sheet(grid: Grid, table: Table, options: ReadOptions) -> Sheet:
    """Read a sheet that is known to hold one table."""
    shaped = shape(grid, options, [name for c in table.columns for name in (c.name, c.french)])
    read = _read(shaped, tidy_plan(shaped, table, options), options)
    sheet = read.sheets[0] if read.sheets else Sheet(table, grid.label, table.conform())
    return replace(sheet, notes=read.notes)


def _read(shaped: Shaped, plan: Plan, options: ReadOptions) -> Upload:
    """Values, then checks. Rules still run on the sound rows, so that one pass lists everything."""
    if questions := [*plan.problems, *unexplained(shaped, plan)]:
        raise DataError(questions)
    values = read_values(shaped, plan, options.decimal)
    gathered = gather(shaped, plan, values)
    problems = [*values.problems, *gathered.problems]
    notes = [*shaped.notes, *plan.notes, *values.notes, *gathered.notes, *_unused(shaped, plan)]
    # The order of day and month matters only where the dates are kept.
    problems += [x for x in notes if x.asks == "dates" and gathered.dated]
    notes = [x for x in notes if x.asks != "dates"]
    notes += surrounding_doubts(shaped, plan)
    for sheet in _all_rivers_together(gathered.sheets):
        errors, warnings = check_rules(sheet.table, sheet.frame, sheet.label, sheet.headers)
        problems += errors
        notes += [*warnings, *doubts(sheet)]
    if problems:
        raise DataError(sorted(problems, key=lambda problem: problem.row or 0))
    return Upload(
        shaped.label,
        tuple(gathered.sheets),
        tuple(dict.fromkeys(notes)),
        replaces=frozenset({"zones", "barriers"} if "zone_below" in shaped.named else ()),
        uses=tuple(dict.fromkeys(_uses(shaped, plan))),
        account=tuple(account(shaped, gathered.stored, values.marks)),
    )


def _all_rivers_together(sheets: Sequence[Sheet]) -> Iterator[Sheet]:
    """One sheet for each table, with a column `river`: checking hundreds in turn is slow."""
    for name in dict.fromkeys(sheet.table.name for sheet in sheets):
        own = [sheet for sheet in sheets if sheet.table.name == name]
        for group in [[sheet] for sheet in own] if name in BETWEEN_ROWS else [own]:
            rivers = np.repeat([x.river for x in group], [len(x.frame) for x in group])
            yield replace(group[0], frame=pd.concat(x.frame for x in group).assign(river=rivers))


def holds_data(grid: Grid) -> bool:
    is_guide = not grid.delimiter and squash(grid.name) in _GUIDES
    return not is_guide and not all(all(map(is_missing, row)) for row in grid.rows)


def _signature(grids: Sequence[Grid], headers: Sequence[Sequence[str]]) -> str:
    """The same for next year's export, even if its years run across the top.

    A name such as "smolts.csv" says what bare numbers are, so it is a part of their headers.
    """
    sheets = {
        (
            *sorted({fold(text) for text in own if text and not text.isdigit()}),
            subject.stage,
            subject.measure,
        )
        for grid, own in zip(grids, headers, strict=True)
        for subject in [sheet_subject(grid.name, "")]
    }
    return hashlib.sha256(repr(sorted(sheets)).encode()).hexdigest()


def _check_headers(name: str, options: ReadOptions, headers: Sequence[Sequence[str]]) -> None:
    found = [text for own in headers for text in own if text]
    named = [x for own in options.columns for x in options.headers_of(own) if not is_sheet(x)]
    for asks, wanted in (("where", options.where), ("columns", [*options.ignore, *named])):
        if absent := [text for text in wanted if fold(text) not in map(fold, found)]:
            text = _(
                "No column is called {absent}. The headers are: {headers}.",
                absent=listed(absent),
                headers=listed(found, 30),
            )
            raise DataError([Problem(text, name, asks=asks)])


def _unused(sheet: Shaped, plan: Plan) -> Iterator[Problem]:
    """Every column that was not read is named, with the reason where there is one."""
    unused = [
        at for at in sheet.free if at not in plan.used and (sheet.headers[at] or sheet.sample(at))
    ]
    reasons: dict[str, list[str]] = {}
    for position in unused:
        reasons.setdefault(plan.left_out.get(position, ""), []).append(sheet.headers[position])
    if len(reasons) > 6:
        reasons = {"": [sheet.headers[position] for position in unused]}
    for why, headers in reasons.items():
        text = _("Columns not used: {headers}", headers=listed(headers, 100))
        yield sheet.problem(f"{text}. {why}" if why else text)


def _uses(sheet: Shaped, plan: Plan) -> Iterator[Use]:
    found: list[tuple[int, Use]] = []
    for part in plan.parts:
        about = tuple(
            (name, str(value)) for name, value in part.constants.items() if name != "level"
        )
        for name, position in part.positions.items():
            if position == sheet.named.get("piece"):
                continue
            use = Use(sheet.label, sheet.header(position), part.table.name, name)
            if name == part.value or not (part.value or name in part.table.key):
                use = replace(use, about=about, labels=part.labels, is_piece=bool(part.piece))
            found.append((position, replace(use, multiple=part.multiples.get(name, 1.0))))
    read = {position for position, _use in found}
    steps = dict.fromkeys(plan.used - read, "label") | dict(sheet.spent)
    steps |= {sheet.named["river"]: "river"} if "river" in sheet.named else {}
    for position, step in steps.items():
        if step not in ("", "date") and position not in read:
            found.append((position, Use(sheet.label, sheet.header(position), "", step)))
    return (use for _position, use in sorted(found, key=lambda pair: pair[0]))
