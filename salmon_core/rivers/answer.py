"""What an import does: the one answer that the Data page, the command and the API present.

`read_import` reads a file, and `import_answer` previews or stores what it read.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import cast

import pandas as pd

from salmon_core.common.checks import check_choice
from salmon_core.rivers.archives import CREDIT
from salmon_core.rivers.archives.download import archive_path, archive_url, download_archive
from salmon_core.rivers.reading.cells.limits import MEGABYTE
from salmon_core.rivers.reading.options import SUBJECTS, ReadOptions, read_options
from salmon_core.rivers.reading.outline import Outline
from salmon_core.rivers.reading.problems import DataError, Problem, by_kind
from salmon_core.rivers.reading.typed import Typed, TypedRow, with_typed
from salmon_core.rivers.reading.upload import FORM, Upload, Use
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import SEASONS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.sources import archive_rivers, file_outline, read_content, read_path
from salmon_core.rivers.store.changes import checked_name, merge_upload
from salmon_core.rivers.store.mappings import recall_mapping
from salmon_core.rivers.store.merge import Merged
from salmon_core.rivers.store.rivers import load_river
from salmon_core.rivers.writing.export import example_workbook, river_workbook, river_zip
from salmon_core.rivers.writing.writer import file_name, to_csv

# With the files that go in and out, so that a page needs nothing from the folders below.
__all__ = [
    "CREDIT",
    "FORM",
    "MEGABYTE",
    "SUBJECTS",
    "DataError",
    "ImportAnswer",
    "Outline",
    "Problem",
    "ReadOptions",
    "Typed",
    "TypedRow",
    "Upload",
    "Use",
    "archive_path",
    "archive_rivers",
    "archive_url",
    "by_kind",
    "download_archive",
    "example_workbook",
    "file_name",
    "file_outline",
    "import_answer",
    "mark_season",
    "read_import",
    "read_new_river",
    "read_options",
    "river_workbook",
    "river_zip",
    "to_csv",
    "with_typed",
]  # fmt: skip

# Sentences on what a river could do before a change and cannot after it.
Losses = Callable[[River, River], Sequence[str]]


@dataclass(frozen=True)
class Replaced:
    river: str
    table: str
    year: int
    key: Mapping[str, str]
    column: str
    old: float
    new: float  # NaN if it is emptied


@dataclass(frozen=True, eq=False)
class ImportAnswer:
    upload: Upload
    rivers: tuple[Merged, ...]
    stored: bool
    warnings: tuple[Problem, ...]

    @property
    def changes_anything(self) -> bool:
        return any(merged.changes for merged in self.rivers)

    @cached_property
    def replaced(self) -> list[Replaced]:
        """The stored yearly figures that change."""
        found = []
        for merged in self.rivers:
            for name, change in merged.changes.items():
                table, rows = (
                    TABLES[name],
                    (x.to_dict("records") for x in (change.before, change.after)),
                )
                figures = [x.name for x in table.columns if x.numeric and x.name not in table.key]
                for old, new in (
                    zip(*rows, strict=True) if "year" in table.key and name != "draws" else ()
                ):
                    key = {x: old[x] for x in table.key if x != "year"}
                    found += [
                        Replaced(merged.river.name, name, old["year"], key, x, old[x], new[x])
                        for x in figures
                        if not math.isnan(old[x]) and old[x] != new[x]
                    ]
        return found

    @property
    def changes(self) -> pd.DataFrame:
        """For each table, over all the rivers: rows read, added, changed and removed."""
        rows = [{"table": name, "rows": count} for name, count in self.upload.rows_read().items()]
        rows += [
            {"table": name, **change.counts()}
            for merged in self.rivers
            for name, change in merged.changes.items()
        ]
        table = pd.DataFrame(rows, columns=["table", "rows", "added", "changed", "removed"])
        return table.groupby("table", sort=False).sum().astype(int).reset_index()


def read_import(
    source: Path | tuple[str, bytes],
    river: str | None,
    options: ReadOptions,
    folder: str | None = None,
) -> Upload:
    """Read a path, or a file's name and content. With no `river`, the file must name its own.

    With no options, those confirmed for the same headers and river are used again.
    """
    river = None if river is None else checked_name(river)
    recall = partial(recall_mapping, river)
    if isinstance(source, Path):
        return read_path(source, folder or river, options, recall)
    return read_content(*source, folder or river, options, recall)


def read_new_river(
    source: tuple[str, bytes], river: str, options: ReadOptions, subject: str
) -> Upload:
    """Numbers whose headers do not say what they count are the `subject`."""
    stated = dataclasses.replace(options, stage=options.stage or subject)
    try:
        upload = read_import(source, river, options)
    except DataError as error:
        if any(
            problem.asks in ("net", "sum", "site", "sheet", "sheets") for problem in error.problems
        ):
            raise
        return read_import(source, river, stated)
    is_unsure = any(note.asks == "stage" for note in upload.all_notes)
    return read_import(source, river, stated) if is_unsure else upload


def import_answer(
    upload: Upload, river: str | None, losses: Losses, *, replace: bool = False, store: bool = False
) -> ImportAnswer:
    """All the rivers are stored, or none."""
    rivers = merge_upload(river, upload, replace, store)
    warnings = upload.all_notes
    for merged in rivers:
        warnings += merged.notes
        if merged.changes and merged.before.version:
            lost = losses(merged.before, merged.river)
            warnings += [Problem(text, merged.river.name) for text in lost]
    return ImportAnswer(upload, tuple(rivers), store, tuple(by_kind(warnings)))


def mark_season(river: str, year: int, finished: bool, series: str = "adults") -> River:
    """The user's word, which no later import overrules."""
    check_choice("series", series, SEASONS.column("series").choices)
    stored = load_river(river)
    row = {"year": year, "series": series, "finished": "yes" if finished else "no"}
    upload = with_typed(Upload(FORM, ()), {"seasons": [cast(TypedRow, row)]})
    return merge_upload(stored.name, upload, False, True)[0].river
