"""The rivers that ship with Salar: one folder of CSV tables each."""

import hashlib
from pathlib import Path
from typing import IO

import pandas as pd

from salmon_core.common.paths import bundled_data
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
    paths = sorted(folder.glob("*.csv"))
    return River(folder.name, {path.stem: tidy_frame(path.stem, path) for path in paths})


def tidy_frame(name: str, source: Path | IO[str]) -> pd.DataFrame:
    """A file in Salar's own columns skips the reader's guesses, which take a tenth of a second."""
    table = TABLES[name]
    texts = {column.name: str for column in table.columns if not column.numeric}
    return table.conform(pd.read_csv(source, dtype=texts, keep_default_na=False, na_values=[""]))
