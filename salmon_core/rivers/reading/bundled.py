"""The rivers that ship with Salar: one folder of CSV tables each."""

import hashlib
from pathlib import Path

from salmon_core.common.paths import bundled_data
from salmon_core.rivers.reading.grids import read_grids
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River


def bundled_folders() -> list[Path]:
    return sorted(path for path in (bundled_data() / "rivers").iterdir() if path.is_dir())


def folder_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.glob("*.csv")):
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def read_bundled(folder: Path) -> River:
    tables = {}
    for path in sorted(folder.glob("*.csv")):
        (grid,) = read_grids(path.name, path.read_bytes())
        sheet = read_sheet(grid, TABLES[path.stem], ReadOptions())
        tables[path.stem] = sheet.frame.reset_index(drop=True)
    return River(folder.name, tables)
