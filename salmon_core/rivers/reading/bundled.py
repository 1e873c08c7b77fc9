"""The rivers that ship with Salar: one folder of CSV tables each."""

import hashlib
from pathlib import Path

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
    """These files are tidy, so they skip the reader's guesses, which would delay a first start."""
    tables = {}
    for path in sorted(folder.glob("*.csv")):
        table = TABLES[path.stem]
        texts = {column.name: str for column in table.columns if not column.numeric}
        tables[path.stem] = table.conform(
            pd.read_csv(path, dtype=texts, keep_default_na=False, na_values=[""])
        )
    return River(folder.name, tables)
