"""The stock complexes that users have imported."""

import json
from functools import lru_cache

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.ocean.reading import Tables
from salmon_core.ocean.stock import OUR_RIVERS, SIMULATED, Stock, simulated_stock, stock_of
from salmon_core.ocean.tables import OCEAN_TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.changes import checked_name
from salmon_core.rivers.store.database import transaction


def save_stock(name: str, tables: Tables) -> Stock:
    name = checked_name(name)
    if fold(name) in (SIMULATED, fold(OUR_RIVERS)):
        raise InputError(_("The name “{name}” is taken by the built-in stock.", name=name))
    stock_of(name, tables)  # what cannot be fitted is not stored
    content = json.dumps({table: frame.to_dict("list") for table, frame in tables.items()})
    with transaction() as connection:
        connection.execute(
            "INSERT INTO ocean_stocks SELECT $1, count(*) + 1, $2, $3 FROM ocean_stocks WHERE "
            "stock = $1",
            [fold(name), name, content],
        )
    return load_stock(name)


def stock_names() -> list[str]:
    with transaction() as connection:
        rows = connection.execute(
            "SELECT arg_max(name, version) FROM ocean_stocks GROUP BY stock ORDER BY stock"
        ).fetchall()
    return [*(row[0] for row in rows), SIMULATED]


def load_stock(name: str) -> Stock:
    if fold(name) == SIMULATED:
        return simulated_stock()
    with transaction() as connection:
        query = (
            "SELECT name, version, content FROM ocean_stocks WHERE stock = ? "
            "ORDER BY version DESC LIMIT 1"
        )
        rows = connection.execute(query, [fold(name)]).fetchall()
    if not rows:
        raise InputError(
            _(
                "“{name}” is neither a file nor a stock. Choose one of: {choices}.",
                name=name,
                choices=", ".join([OUR_RIVERS, *stock_names()]),
            )
        )
    return _parse(*rows[0])


@lru_cache(maxsize=8)
def _parse(name: str, version: int, content: str) -> Stock:
    tables = {
        table: OCEAN_TABLES[table].conform(pd.DataFrame(columns))
        for table, columns in json.loads(content).items()
    }
    return stock_of(name, tables, version)
