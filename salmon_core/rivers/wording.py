"""Imports and versions in words."""

from collections.abc import Sequence
from itertools import groupby

import pandas as pd

from salmon_core.language import N_, _, whole
from salmon_core.rivers.reading.upload import Upload
from salmon_core.rivers.store.merge import Merged
from salmon_core.rivers.store.versions import Version

_ACTIONS = {
    "bundled": N_("Shipped with Salar"),
    "import": N_("Import of {detail}"),
    "edit": N_("Edit of the table “{detail}”"),
    "restore": N_("Return to version {detail}"),
}
_LISTED_FILES = 8


def change_sentence(merged: Merged, stored: bool) -> str:
    if not merged.changes:
        return _("{river} already holds all of this: nothing changes.", river=merged.river.name)
    counts = pd.DataFrame([change.counts() for change in merged.changes.values()]).sum().map(whole)
    rows = _("Rows added: {added}; changed: {changed}; removed: {removed}.", **counts)
    if stored:
        text = _(
            "{river} is now at version {version}.",
            river=merged.river.name,
            version=merged.river.version,
        )
    elif merged.river.version:
        text = _("This would make a new version of {river}.", river=merged.river.name)
    else:
        text = _("This would create the river {river}.", river=merged.river.name)
    return f"{text} {rows}"


def change_table(upload: Upload, merged: Merged) -> pd.DataFrame:
    read, nothing = upload.rows_read(), {"added": 0, "changed": 0, "removed": 0}
    counts = {name: change.counts() for name, change in merged.changes.items()}
    return pd.DataFrame(
        {"table": name, "rows": read.get(name, 0), **counts.get(name, nothing)}
        for name in {**read, **counts}
    )


def skipped_lines(paths: Sequence[str]) -> list[str]:
    """The files of an archive that were not read, a line for each folder."""
    lines = []
    for folder, group in groupby(sorted(p.rpartition("/") for p in paths), lambda parts: parts[0]):
        names = [parts[2] for parts in group]
        more = f", … (+{len(names) - _LISTED_FILES})" if len(names) > _LISTED_FILES else ""
        files = ", ".join(names[:_LISTED_FILES]) + more
        lines.append(_("Skipped in {folder}: {files}", folder=(folder or ".") + "/", files=files))
    return lines


def version_change(version: Version) -> str:
    return _(_ACTIONS[version.action], detail=version.detail)
