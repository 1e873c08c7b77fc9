"""Bringing the observatory's rivers up to date from one archive."""

from pathlib import Path

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.answer import (
    ImportAnswer,
    ReadOptions,
    archive_rivers,
    import_answer,
    read_import,
)
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.rivers import histories
from salmon_core.workflow.readiness import lost_analyses

RIVERS = ("Bresle", "Nivelle", "Oir", "Scorff")


def observatory_rivers() -> list[str]:
    """The observatory's rivers that were not deleted or renamed."""
    known = histories()
    return [name for name in RIVERS if fold(name) in known]


def import_observatory(source: Path | tuple[str, bytes]) -> list[ImportAnswer]:
    """Every river is read and checked before the first is stored."""
    name, content = (source.name, source) if isinstance(source, Path) else source
    folders = set(map(fold, archive_rivers(name, content)))
    if not (rivers := [river for river in observatory_rivers() if fold(river) in folders]):
        raise InputError(
            _("{file} is not the observatory's archive: it holds none of its rivers.", file=name)
        )
    uploads = {river: read_import(source, river, ReadOptions()) for river in rivers}
    for river, upload in uploads.items():
        import_answer(upload, river, lambda _before, _after: ())
    return [import_answer(x, river, lost_analyses, store=True) for river, x in uploads.items()]
