"""Keeping the data safe."""

from pathlib import Path
from typing import TypedDict

from salmon_core.api.data import Written, written
from salmon_core.common.checks import check_output
from salmon_core.language import _
from salmon_core.rivers.store import backup as backups


class Restored(TypedDict):
    set_aside: str | None
    answer: str


def backup(path: str | Path) -> Written:
    """Write all rivers, versions, saved scenarios and fits to one zip.

    Args:
        path: The file to write.

    Example:
        >>> api.backup("salar.zip")["file"]
        'salar.zip'
    """
    backups.write_backup(check_output(path))
    result = written(path)
    for fit in backups.damaged_kept_fits():
        result["answer"] += " " + _(
            "The fit {file}, of a saved scenario, is damaged. Keep your earlier backups.", file=fit
        )
    return result


def restore(path: str | Path) -> Restored:
    """Go back to a backup. The present state is first written to a backup of its own.

    Args:
        path: A file that `backup` wrote.

    Example:
        >>> saved = api.backup("salar.zip")
        >>> deleted = api.delete_river("Oir")
        >>> restored = api.restore(saved["file"])
        >>> api.versions("Oir")["river"]
        'Oir'
    """
    kept = backups.restore_backup(Path(path))
    aside = _("What was here before is kept in {file}.", file=kept) if kept else ""
    answer = " ".join([_("The backup is restored."), aside]).strip()
    return Restored(set_aside=str(kept) if kept else None, answer=answer)
