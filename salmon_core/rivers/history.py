"""What each version of a river changed, in words."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import pandas as pd

from salmon_core.language import N_, _, language
from salmon_core.rivers.reading.upload import FORM, row_key
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.spec import Column, Table, local_name
from salmon_core.rivers.schema.typed_numbers import write_typed
from salmon_core.rivers.schema.words import cell_word
from salmon_core.rivers.store.merge import Change, compare
from salmon_core.rivers.store.rivers import load_version
from salmon_core.rivers.store.versions import Version

_ACTIONS = {
    "bundled": N_("Shipped with Salar"),
    "restore": N_("Return to version {detail}"),
    "round": N_("Fishing rule from the round of {detail}"),
}
_FORMS = (FORM, "un formulaire")  # earlier releases stored it in the visitor's language
_LISTED = 3


def version_changes(history: Sequence[Version]) -> list[str]:
    """Oldest first. They are worked out from the data, so every version has one."""
    return [_change(*pair, language()) for pair in zip([None, *history], history, strict=False)]


@lru_cache(maxsize=1024)
def _change(earlier: Version | None, version: Version, _language: str) -> str:
    if version.action in _ACTIONS:
        return _(_ACTIONS[version.action], detail=version.detail)
    changes = _first_few([*_tables_changed(earlier, version)], " · ") if earlier else ""
    if changes and (version.action == "edit" or version.detail in _FORMS):
        return changes[0].upper() + changes[1:]
    return " · ".join(filter(None, [_("Import of {detail}", detail=version.detail), changes]))


def _tables_changed(earlier: Version, version: Version) -> Iterator[str]:
    old, new = load_version(earlier), load_version(version)
    for name, table in TABLES.items():
        if old.tables.get(name) is not new.tables.get(name):
            change = compare(table, old.stored_table(name), new.stored_table(name))
            if said := " / ".join(_rows_changed(table, change)):
                yield _("{place}: {problem}", place=local_name(table), problem=said)


def _rows_changed(table: Table, change: Change) -> Iterator[str]:
    added, removed = change.added, change.removed
    if table.name == "fishery" and len(closed := added[added["rod_closed"] == "yes"]):
        yield _("closed in {rows}", rows=_rows(table, closed))
        added, removed = (x[~x["year"].isin(closed["year"])] for x in (added, removed))
    elif "year" in table.key and len(both := added[added["year"].isin(removed["year"])]):
        yield _("changed {rows}", rows=_rows(table, both))
        added, removed = (x[~x["year"].isin(both["year"])] for x in (added, removed))
    if len(added):
        yield _("added {rows}", rows=_rows(table, added))
    if len(change.after) > _LISTED:
        yield _("changed {rows}", rows=_rows(table, change.after))
    elif len(change.after):
        yield _first_few([*_cells_changed(table, change)], ", ")
    if len(removed):
        yield _("removed {rows}", rows=_rows(table, removed))


def _cells_changed(table: Table, change: Change) -> Iterator[str]:
    for row in change.after.index:
        for column in table.columns:
            was, now = (
                _shown(column, x.at[row, column.name]) for x in (change.before, change.after)
            )
            if was != now:
                key = row_key(change.after, table, row)
                yield f"{local_name(column)} {f'({key}) ' * bool(key)}{was} → {now}"


def _rows(table: Table, rows: pd.DataFrame) -> str:
    if "date" in table.key:
        return " – ".join(dict.fromkeys((rows["date"].min(), rows["date"].max())))
    if "year" not in table.key:
        return _first_few([row_key(rows, table, row) or "∅" for row in rows.index[:9]], ", ")
    years = sorted(set(rows["year"]))
    return ", ".join(map(str, years)) if len(years) <= _LISTED else f"{years[0]}–{years[-1]}"


def _shown(column: Column, value: Any) -> str:
    return (write_typed(value) if column.numeric else cell_word(column, value)) or "∅"


def _first_few(parts: list[str], separator: str) -> str:
    return separator.join(parts[:_LISTED] + ["…"] * (len(parts) > _LISTED))
