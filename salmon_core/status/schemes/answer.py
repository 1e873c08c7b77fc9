"""The schemes of this installation, and the one in force for a river."""

import json
from dataclasses import asdict
from functools import lru_cache

import pandas as pd

from salmon_core.common.errors import InputError, SalarError
from salmon_core.language import _
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.changes import store_edit
from salmon_core.rivers.store.database import fingerprint, transaction
from salmon_core.rivers.store.integrity import Connection
from salmon_core.rivers.store.rivers import all_rivers
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES, Scheme


def all_schemes() -> dict[str, Scheme]:
    """By name: those shipped, then the users' own."""
    return _stored(fingerprint())[0]


def installed_scheme() -> Scheme:
    schemes, in_force = _stored(fingerprint())
    return schemes[in_force]


def find_scheme(name: str, known: dict[str, Scheme] | None = None) -> Scheme:
    known = known or (SCHEMES if name in SCHEMES else all_schemes())
    if found := next((x for x in known.values() if fold(x.name) == fold(name)), None):
        return found
    text = _("There is no scheme called “{name}”. The schemes are: {names}.")
    raise InputError(text.format(name=name, names=", ".join(known)))


def scheme_of(river: River, asked: str | None = None) -> Scheme:
    """The one asked for, else the river's own, else the installation's."""
    name = asked or river.settings.scheme
    return find_scheme(name) if name else installed_scheme()


def put_in_force(name: str) -> Scheme:
    with transaction() as connection:
        scheme = find_scheme(name, _read(connection)[0])
        connection.execute("DELETE FROM scheme_in_force")
        connection.execute("INSERT INTO scheme_in_force VALUES (?)", [scheme.name])
    return scheme


def give_scheme(river: River, name: str) -> None:
    """Make it the river's own. With no name, the river follows the installation again."""
    settings = river.stored_table("settings")
    own = [{"setting": "scheme", "value": find_scheme(name).name}] if name else []
    rows = [*settings[settings["setting"] != "scheme"].to_dict("records"), *own]
    store_edit(river.as_stored, "settings", pd.DataFrame(rows, columns=settings.columns))


def save_scheme(scheme: Scheme, seen: Scheme | None = None) -> None:
    """`seen` is the scheme of that name that it replaces, as its editor last saw it."""
    with transaction() as connection:
        stored = {fold(name): x for name, x in _read(connection)[0].items()}.get(fold(scheme.name))
        if stored == scheme:
            return
        if stored and (stored.name in SCHEMES or not seen or seen.name != scheme.name):
            text = _("There is already a scheme called “{name}”. Choose another name.")
            raise InputError(text.format(name=stored.name))
        if stored and stored != seen:
            raise SalarError(_("Someone changed this scheme meanwhile. Nothing was stored."))
        row = [scheme.name, json.dumps(asdict(scheme))]
        connection.execute("INSERT OR REPLACE INTO schemes VALUES (?, ?)", row)


def delete_scheme(name: str) -> None:
    """Closed rounds keep their own copy of it."""
    name = find_scheme(name).name
    if name in SCHEMES:
        raise InputError(_("A scheme that ships with Salar cannot be deleted."))
    users = [x.name for x in all_rivers() if fold(x.settings.scheme) == fold(name)]
    with transaction() as connection:
        if users or _read(connection)[1] == name:
            text = _("“{name}” is in force for {rivers}. Choose another scheme first.")
            raise InputError(text.format(name=name, rivers=", ".join(users) or _("all rivers")))
        connection.execute("DELETE FROM schemes WHERE name = ?", [name])


@lru_cache(maxsize=4)
def _stored(_state: object) -> tuple[dict[str, Scheme], str]:
    with transaction() as connection:
        return _read(connection)


def _read(connection: Connection) -> tuple[dict[str, Scheme], str]:
    rows = connection.execute("SELECT name, scheme FROM schemes ORDER BY name").fetchall()
    in_force = connection.execute("SELECT name FROM scheme_in_force").fetchone()
    own = {name: Scheme.of(json.loads(text)) for name, text in rows}
    return SCHEMES | own, in_force[0] if in_force else DEFAULT_SCHEME
