"""Saved scenarios. Only a name and a note can change; the numbers never do."""

import json
import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from itertools import count

from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.jobs.cache import keep_fit, keep_only
from salmon_core.language import _
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.changes import checked_name, checked_note
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.integrity import Connection

_ROOM_FOR_A_NUMBER = 74


@dataclass(frozen=True)
class Recipe:
    """The levers, data, fits and seed from which a scenario can be computed again."""

    levers: Mapping[str, float]
    data_version: int
    fit: str | None  # None for a river rebuilt from published quantiles
    survey_fits: Mapping[str, str]
    seed: int
    first_year: int
    converged: bool | None

    @property
    def fits(self) -> list[str]:
        return [*filter(None, [self.fit]), *self.survey_fits.values()]


@dataclass(frozen=True)
class SavedScenario:
    id: str
    river: str  # folded
    name: str
    note: str
    created: datetime  # in UTC
    recipe: Recipe
    returns: bytes = field(repr=False)


def list_scenarios(river: str) -> list[SavedScenario]:
    """Oldest first."""
    with transaction() as connection:
        return _read(connection, fold(river))


def find_scenario(river: str, name: str) -> SavedScenario:
    saved = list_scenarios(river)
    for scenario in saved:
        if name == scenario.id or fold(name) == fold(scenario.name):
            return scenario
    names = ", ".join(scenario.name for scenario in saved) or "–"
    raise InputError(
        _("No scenario is saved as “{name}”. The saved ones are: {names}.", name=name, names=names)
    )


def add_scenario(river: str, name: str, note: str, recipe: Recipe, returns: bytes) -> SavedScenario:
    """A name that is taken gets a number, so that nothing is overwritten."""
    name, note = checked_name(name), checked_note(note)
    with transaction() as connection:
        for key in recipe.fits:
            keep_fit(key)
        name = _free_name(name, _read(connection, fold(river)))
        now = datetime.now(UTC).replace(tzinfo=None)
        row = secrets.token_hex(5), fold(river), name, note, now
        connection.execute(
            "INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?, ?)",
            [*row, json.dumps(asdict(recipe)), returns],
        )
    return SavedScenario(*row, recipe, returns)


def duplicate_scenario(saved: SavedScenario) -> SavedScenario:
    return add_scenario(saved.river, saved.name, saved.note, saved.recipe, saved.returns)


def annotate_scenario(seen: SavedScenario, name: str, note: str) -> SavedScenario:
    """Refused if someone else has changed the scenario since it was `seen`."""
    name, note = checked_name(name), checked_note(note)
    with transaction() as connection:
        name = _free_name(name, _others(connection, seen))
        connection.execute(
            "UPDATE scenarios SET name = ?, note = ? WHERE id = ?", [name, note, seen.id]
        )
    return replace(seen, name=name, note=note)


def delete_scenario(seen: SavedScenario) -> None:
    with transaction() as connection:
        _others(connection, seen)
        connection.execute("DELETE FROM scenarios WHERE id = ?", [seen.id])
    with transaction() as connection:  # only once the deletion is sure
        recipes = connection.execute("SELECT recipe FROM scenarios").fetchall()
        keep_only({key for (text,) in recipes for key in Recipe(**json.loads(text)).fits})


def _read(connection: Connection, river: str) -> list[SavedScenario]:
    query = "SELECT * FROM scenarios WHERE river = ? ORDER BY created, id"
    return [
        SavedScenario(identity, key, name, note, created, Recipe(**json.loads(recipe)), returns)
        for identity, key, name, note, created, recipe, returns in connection.execute(
            query, [river]
        ).fetchall()
    ]


def _others(connection: Connection, seen: SavedScenario) -> list[SavedScenario]:
    saved = _read(connection, seen.river)
    if seen not in saved:
        raise SalarError(
            _("Someone changed or deleted this scenario meanwhile. Nothing was stored.")
        )
    return [other for other in saved if other != seen]


def _free_name(name: str, others: list[SavedScenario]) -> str:
    taken = {fold(other.name) for other in others}
    numbered = (f"{name[:_ROOM_FOR_A_NUMBER]} ({number})" for number in count(2))
    return name if fold(name) not in taken else next(x for x in numbered if fold(x) not in taken)
