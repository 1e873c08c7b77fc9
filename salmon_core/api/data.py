"""Bringing data in, taking them out, and keeping them safe."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TypedDict, cast

import pandas as pd

from salmon_core.api.result import Result, records
from salmon_core.common.checks import check_choice, check_output
from salmon_core.common.paths import atomic_path
from salmon_core.language import _
from salmon_core.rivers import answer as answers
from salmon_core.rivers import wording as words
from salmon_core.rivers.answer import import_answer, read_import, read_options
from salmon_core.rivers.history import version_changes
from salmon_core.rivers.store import changes, naming
from salmon_core.rivers.store.rivers import find_history, find_version, load_version
from salmon_core.rivers.writing.export import river_workbook, river_zip
from salmon_core.workflow.readiness import lost_analyses


class TableChange(TypedDict):
    table: str
    rows: int
    added: int
    changed: int
    removed: int


class ColumnRead(TypedDict):
    header: str
    table: str
    column: str
    meaning: str


class AccountLine(TypedDict):
    sheet: str
    header: str
    total: float  # in the file
    stored: float
    left_out: float


class ReplacedFigure(TypedDict):
    river: str
    table: str
    year: int
    key: dict[str, str]
    column: str
    old: float
    new: float | None


class Named(TypedDict):
    river: str
    answer: str


class Imported(Result):
    river: str  # the first, if there are several
    rivers: list[str]
    columns: list[ColumnRead]
    tables: dict[str, int]
    changes: list[TableChange]
    account: list[AccountLine]
    replaced: list[ReplacedFigure]
    skipped: list[str]
    data_version: int | None  # None after a dry run


class VersionEntry(TypedDict):
    version: int
    created: str
    change: str


class Versions(TypedDict):
    river: str
    versions: list[VersionEntry]


class Written(TypedDict):
    file: str
    answer: str


def import_river(
    path: str | Path,
    river: str | None,
    *,
    dry_run: bool = False,
    replace: bool = False,
    table: str | None = None,
    stage: str | None = None,
    folder: str | None = None,
    columns: Mapping[str, str | Sequence[str]] | None = None,
    decimal: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    year_of: str | None = None,
    ignore: Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    net: bool | None = None,
) -> Imported:
    """Add a file or folder to a river, creating it if need be.

    Args:
        path: A table, a workbook, an observatory folder or zip, or a LOGRAMI file.
        river: The river's name. With None, the file names its own rivers.
        dry_run: Give the changes without storing them.
        replace: Replace the tables that the file holds, in place of adding to them.
        table: The table that the file holds, where its name and headers do not say.
        stage: What bare numbers count: a life stage, `rod_catch`, `trap_catch`, `counter`,
            `spawners_seen` or `redds`.
        folder: The river's folder, in an archive that holds several.
        columns: Salar's name for a column, mapped to the file's header, or to several that add up.
        decimal: The file's decimal mark, `point` or `comma`, where it is ambiguous.
        where: By header, the values whose rows are kept.
        year_of: Whether adults are listed under the year of their `return`, or as `smolts`.
        ignore: Headers to leave out.
        sheet: The only sheets to read.
        net: Whether adults counted going down are subtracted, or left out.

    Example:
        >>> with open("rods.csv", "w") as file:
        ...     for row in ("year,rod catch", "2023,41", "2024,35"):
        ...         print(row, file=file)
        >>> api.import_river("rods.csv", "Brook")["tables"]
        {'fishery': 2}
    """
    sheets = [sheet] if isinstance(sheet, str) else sheet
    options = read_options(columns, decimal, table, stage, where, year_of, ignore, sheets, net)
    upload = read_import(Path(path), river, options, folder)
    answer = import_answer(upload, river, lost_analyses, replace=replace, store=not dry_run)
    first = answer.rivers[0].river
    return Imported(
        river=first.name,
        rivers=[merged.river.name for merged in answer.rivers],
        tables=upload.rows_read(),
        columns=[
            ColumnRead(
                header=use.header,
                table=use.stored_in[0],
                column=use.stored_in[1],
                meaning=words.use_meaning(use),
            )
            for use in upload.uses
            if use.table
        ],
        changes=records(answer.changes),
        account=[cast(AccountLine, {**asdict(x), "left_out": x.left_out}) for x in upload.account],
        replaced=records(pd.DataFrame([*map(asdict, answer.replaced)])),
        skipped=list(upload.skipped),
        data_version=None if dry_run else first.version,
        answer=words.change_sentence(answer),
        warnings=[*map(str, answer.warnings), *words.season_warnings(answer)],
        notes=[
            *words.reading_lines(upload),
            *words.replaced_lines(answer),
            *words.skipped_lines(upload.skipped),
        ],
    )


def mark_season(river: str, year: int, *, finished: bool, series: str = "adults") -> Named:
    """Mark a season as finished or not. An unfinished one counts in no verdict, forecast or fit.

    Args:
        river: A stored river's name. Case and accents are ignored.
        year: The season's year.
        finished: Whether its numbers are those of the whole season.
        series: `adults`, `counter`, `catch`, `redds` or `smolts`.

    Example:
        >>> marked = api.mark_season("Scorff", 2014, finished=False)
        >>> api.ledger("Scorff")["year"]
        2013
    """
    found = answers.mark_season(river, year, finished, series)
    text = _("{year} now counts as a whole year.", year=year)
    unfinished = [x for x in words.so_far_sentences(found) if str(year) in x]
    return Named(river=found.name, answer=" ".join(unfinished) or text)


def rename_river(river: str, name: str) -> Named:
    """Give a river another name. Its versions and saved scenarios follow it.

    Args:
        river: A stored river's name. Case and accents are ignored.
        name: The new name.

    Example:
        >>> api.rename_river("Oir", "Oir at Cerisel")["river"]
        'Oir at Cerisel'
    """
    old, new = naming.rename_river(river, name)
    return Named(river=new, answer=words.renamed_sentence(old, new))


def delete_river(river: str, *, undo: bool = False) -> Named:
    """Take a river off the list. Nothing is erased.

    Args:
        river: A stored river's name. Case and accents are ignored.
        undo: Bring back the river last deleted under this name.

    Example:
        >>> deleted = api.delete_river("Oir")
        >>> api.delete_river("oir", undo=True)["river"]
        'Oir'
    """
    name = naming.undelete_river(river) if undo else naming.delete_river(river)
    return Named(
        river=name, answer=(words.undeleted_sentence if undo else words.deleted_sentence)(name)
    )


def export_river(river: str, path: str | Path, *, version: int | None = None) -> Written:
    """Write a river's tables. Importing the file gives the same river.

    Args:
        river: A stored river's name. Case and accents are ignored.
        path: The file to write, a `.zip` or an `.xlsx`.
        version: An earlier data version, in place of the latest.

    Example:
        >>> api.export_river("Oir", "oir.zip")["file"]
        'oir.zip'
    """
    writers = {".zip": river_zip, ".xlsx": river_workbook}
    check_choice(_("The extension"), Path(path).suffix.lower(), writers)
    found = load_version(find_version(river, version))
    return write_file(path, writers[Path(path).suffix.lower()](found))


def versions(river: str) -> Versions:
    """A river's data versions, oldest first, and what each one changed.

    Args:
        river: A stored river's name. Case and accents are ignored.

    Example:
        >>> [entry["version"] for entry in api.versions("Oir")["versions"]]
        [1]
    """
    history = find_history(river)
    entries = [
        VersionEntry(version=v.number, created=f"{v.created.isoformat()}Z", change=change)
        for v, change in zip(history, version_changes(history), strict=True)
    ]
    return Versions(river=history[-1].river, versions=entries)


def restore_version(river: str, version: int) -> Versions:
    """Make an earlier version the latest. No version is deleted.

    Args:
        river: A stored river's name. Case and accents are ignored.
        version: Its number, as `versions` lists it.

    Example:
        >>> marked = api.mark_season("Scorff", 2014, finished=False)
        >>> len(api.restore_version("Scorff", 1)["versions"])
        3
    """
    changes.restore_version(river, version)
    return versions(river)


def write_file(path: str | Path, content: bytes) -> Written:
    with atomic_path(check_output(path)) as scratch:
        scratch.write_bytes(content)
    return written(path)


def written(path: str | Path) -> Written:
    return Written(file=str(path), answer=_("Written to {file}.", file=path))
