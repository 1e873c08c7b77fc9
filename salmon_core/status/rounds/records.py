"""Storing a round's reviews and its closed editions. Each write checks what its editor saw."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from functools import lru_cache

import pandas as pd

from salmon_core.common.errors import SalarError
from salmon_core.language import _
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.database import fingerprint, transaction
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.rivers import current_histories, history_in
from salmon_core.rivers.store.versions import Version, read_versions, write_versions
from salmon_core.status.rounds.entries import Entry, Grading, Review
from salmon_core.status.settings import Scheme

ROUND = "round"  # the action of a version that only adds the season's rule


@dataclass(frozen=True)
class Edition:
    year: int
    number: int
    closed: datetime  # in UTC
    closed_by: str
    scheme: Scheme  # the installation's


def data_version(history: list[Version]) -> Version:
    """The last that a round did not write, since no grade depends on a rule."""
    return next(x for x in reversed(history) if x.action != ROUND)


def editions() -> list[Edition]:
    """The oldest first."""
    return _editions(fingerprint())


def closed_entries(edition: Edition) -> dict[str, Entry]:
    """Under the folded names that the rivers have now."""
    return _closed_entries(edition.year, edition.number, fingerprint())


def closed_entry(river: str) -> tuple[Edition, Entry] | None:
    """From the latest edition of all, without reading its other rivers."""
    if not (closed := editions()):
        return None
    query = "SELECT entry FROM edition_rivers WHERE year = ? AND number = ? AND river = ?"
    with transaction() as connection:
        last = closed[-1]
        row = connection.execute(query, [last.year, last.number, fold(river)]).fetchone()
    return (last, _entry(last.year, row[0])) if row else None


def reviews(year: int) -> dict[str, Review]:
    return _reviews(year, fingerprint())


def store_review(year: int, river: str, review: Review, seen: Review) -> None:
    with transaction() as connection:
        key = fold(history_in(current_histories(connection), river)[-1].river)
        if _read_reviews(connection, year).get(key, Review()) not in (seen, review):
            raise SalarError(_("Someone reviewed this river meanwhile. Nothing was stored."))
        connection.execute("DELETE FROM reviews WHERE year = ? AND river = ?", [year, key])
        row = [year, key, json.dumps(asdict(review))]
        connection.execute("INSERT INTO reviews VALUES (?, ?, ?)", row)


def store_edition(
    year: int, scheme: Scheme, entries: list[Entry], by: str, after: Edition | None
) -> Edition:
    """Freeze the entries and give each river its rule, all or nothing."""
    now = datetime.now(UTC).replace(tzinfo=None, microsecond=0)
    edition = Edition(year, after.number + 1 if after else 1, now, by, scheme)
    with transaction() as connection:
        known, reviewed = current_histories(connection), _read_reviews(connection, year)
        if [x for x in _read_editions(connection) if x.year == year][-1:] != [after] * bool(after):
            raise SalarError(_("Someone closed this round meanwhile. Nothing was stored."))
        for entry in entries:
            history, review = known.get(fold(entry.name)), reviewed.get(fold(entry.name), Review())
            if not history or (data_version(history).number, review) != (
                entry.grading.version,
                entry.review,
            ):
                text = _("{river} changed meanwhile. Look at it, then close the round again.")
                raise SalarError(text.format(river=entry.name))
        row = [year, edition.number, now, by, json.dumps(asdict(scheme))]
        connection.execute("INSERT INTO editions VALUES (?, ?, ?, ?, ?)", row)
        texts = [
            json.dumps({"grading": x.grading, "review": x.review}, default=vars) for x in entries
        ]
        connection.execute(
            "INSERT INTO edition_rivers SELECT ?, ?, unnest(?), unnest(?)",
            [year, edition.number, [fold(x.name) for x in entries], texts],
        )
        _write_rules(connection, known, entries, year)
    return edition


def _write_rules(
    connection: Connection, known: Mapping[str, list[Version]], entries: list[Entry], year: int
) -> None:
    rivers = read_versions(connection, [known[fold(x.name)][-1] for x in entries])
    changed = []
    for river, entry in zip(rivers, entries, strict=True):
        stored = river.records("rules")
        rows = [row for row in stored if row["year"] != year + 1]
        if entry.rule:
            run = round(entry.grading.run["median"]) if entry.quota and entry.grading.run else None
            rows += [
                {"year": year + 1, "rule": entry.rule, "quota": entry.quota, "expected_run": run}
            ]
        rules = (
            TABLES["rules"].conform(pd.DataFrame(sorted(rows, key=lambda row: row["year"])))
            if rows
            else river.table("rules")[:0]
        )
        if not rules.equals(river.table("rules")):
            changed.append(River(river.name, {**river.tables, "rules": rules}))
    write_versions(connection, changed, ROUND, [str(year)] * len(changed))


@lru_cache(maxsize=2)
def _editions(_state: object) -> list[Edition]:
    with transaction() as connection:
        return _read_editions(connection)


def _read_editions(connection: Connection) -> list[Edition]:
    rows = connection.execute("FROM editions ORDER BY year, number").fetchall()
    return [Edition(y, n, at, by, Scheme.of(json.loads(text))) for y, n, at, by, text in rows]


@lru_cache(maxsize=4)
def _closed_entries(year: int, number: int, _state: object) -> dict[str, Entry]:
    query = "SELECT river, entry FROM edition_rivers WHERE year = ? AND number = ?"
    with transaction() as connection:
        rows = connection.execute(query, [year, number]).fetchall()
    return {key: _entry(year, text) for key, text in rows}


def _entry(year: int, text: str) -> Entry:
    stored = json.loads(text)
    return Entry(year, Grading.of(stored["grading"]), Review(**stored["review"]))


@lru_cache(maxsize=2)
def _reviews(year: int, _state: object) -> dict[str, Review]:
    with transaction() as connection:
        return _read_reviews(connection, year)


def _read_reviews(connection: Connection, year: int) -> dict[str, Review]:
    rows = connection.execute("SELECT river, review FROM reviews WHERE year = ?", [year]).fetchall()
    return {key: Review(**json.loads(text)) for key, text in rows}
