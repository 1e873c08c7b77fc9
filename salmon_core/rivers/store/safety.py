"""The backups that Salar makes unasked, in `backups/`, so that there is always a way back.

Whoever calls these holds the database's lock, and has no connection open.
"""

import logging
import time
from datetime import UTC, date, datetime
from pathlib import Path

import duckdb

from salmon_core.common.errors import SalarError
from salmon_core.common.paths import home, state_folder
from salmon_core.language import N_, _
from salmon_core.rivers.store.backup_file import add_database, packing
from salmon_core.rivers.store.integrity import is_damage, read_whole

KEPT_DAYS = 5
PAUSE_SECONDS = 600  # between two backups, so that a run of edits does not wait for one each
_REASONS = {
    "automatic": N_("after a change"),
    "before-upgrade": N_("before an upgrade"),
    "before-restore": N_("before a restore"),
}
_failures: dict[Path, float] = {}


def back_up_before_migration(database: Path, schema: int) -> None:
    """If this fails, so must the migration."""
    _back_up(database, f"before-upgrade-from-schema-{schema}.zip")


def back_up_if_due(database: Path, just_written: bool) -> None:
    """After a change, or at the first use after the pause. A day's last backup is the one kept."""
    try:
        changed, daily = database.stat().st_mtime, _daily_backups()
        latest = daily[-1].stat().st_mtime if daily else 0
        waited_since = max(latest, _failures.get(database, 0), 0 if just_written else changed)
        if changed > latest and time.time() - waited_since > PAUSE_SECONDS:
            _back_up(database, f"automatic-{date.today()}.zip")
            for old in _daily_backups()[:-KEPT_DAYS]:
                old.unlink()
    except (OSError, duckdb.Error, SalarError) as error:  # the work itself is done, and stands
        _failures[database] = time.time()
        reason = damage_message() if is_damage(error) else error
        logging.getLogger("salar").warning(
            _("The automatic backup failed: {reason}", reason=reason)
        )


def set_aside(database: Path) -> Path:
    """Byte for byte and unchecked, so that this works even if the database is damaged."""
    stamp = datetime.now(UTC).strftime("%Y%m%d-%H%M%S-%f")
    with packing(kept := state_folder("backups") / f"before-restore-{stamp}.zip", None) as archive:
        add_database(archive, database)
    return kept


def stored_backups() -> dict[str, str]:
    """Each one's path, and when and why it was made. The latest comes first."""
    found = [
        (path.stat().st_mtime, str(path), _(reason))
        for prefix, reason in _REASONS.items()
        for path in (home() / "backups").glob(f"{prefix}-*.zip")
    ]
    return {path: f"{_in_utc(made)} · {why}" for made, path, why in sorted(found, reverse=True)}


def _in_utc(moment: float) -> str:
    return datetime.fromtimestamp(moment, UTC).strftime("%Y-%m-%d %H:%M UTC")


def damage_message() -> str:
    """The cause, and the way back."""
    cause = _("The database in {folder} is damaged.", folder=home())
    checked = [*_daily_backups(), *(home() / "backups").glob("before-upgrade-*.zip")]
    if not checked:
        return f"{cause} " + _("Go back to a backup of your own with: salar restore FILE")
    latest = max(checked, key=lambda path: path.stat().st_mtime)
    return f"{cause} " + _(
        "The latest automatic backup is from {time}, and lacks any later change. Go back to it "
        'with: salar restore "{file}"',
        time=_in_utc(latest.stat().st_mtime),
        file=latest,
    )


def _daily_backups() -> list[Path]:
    return sorted((home() / "backups").glob("automatic-????-??-??.zip"))


def _back_up(database: Path, name: str) -> None:
    folder = state_folder("backups")
    for abandoned in [*folder.glob(".automatic-*.tmp"), *folder.glob(".before-*.tmp")]:
        abandoned.unlink()
    with packing(folder / name, read_whole) as archive:
        add_database(archive, database)
