"""Posterior medians in the layout of tables 7 to 10 of the French report to the ICES WGNAS."""

from collections.abc import Mapping

import pandas as pd

from salmon_core.abundance.answer import SEA_AGES, Series, sea_life, spawning
from salmon_core.abundance.provenance import river_warnings, series_provenance
from salmon_core.abundance.wording import impossible_rates_sentence
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.writing.writer import append_rows, new_workbook, workbook_bytes


def ices_tables(river: River) -> dict[str, pd.DataFrame]:
    """The headers stay in English, as ICES has them."""
    found = spawning(river)
    spawners = {f"Spawners {age}": found.spawners[age] for age in SEA_AGES}
    spawners |= {
        "Eggs (million)": found.eggs.scaled(1e-6),
        "Eggs/CL": found.share_of_official_limit,
    }
    handled = {age: found.handled[age] for age in SEA_AGES} | {"Total": found.handled["all"]}
    tables = {
        "Table7": _medians(
            {
                f"Exploitation {age} (%)": rate.scaled(100)
                for age, rate in found.exploitation.items()
            }
        ),
        "Table8": _medians(spawners),
        "Table9": _medians(_returns(river)),
        "Table10": pd.DataFrame(handled),
    }
    return {
        name: table.sort_index().round(2).reset_index(names="Year")
        for name, table in tables.items()
        if len(table)
    }


def ices_workbook(river: River) -> bytes:
    workbook = new_workbook()
    about = [river.name, series_provenance(river, "adults"), *river_warnings(river, None)]
    if spawning(river).from_returns:
        about.append(_("Every returning adult that is not known to be taken counts as a spawner."))
    if (rates := sea_life(river).return_rates) and len(rates.impossible):
        about.append(impossible_rates_sentence(rates.impossible))
    append_rows(workbook, "Salar", [], [[line] for line in about])
    for name, table in ices_tables(river).items():
        append_rows(workbook, name, [list(table)], table.itertuples(index=False, name=None))
    return workbook_bytes(workbook)


def _returns(river: River) -> dict[str, Series]:
    if (rates := sea_life(river).return_rates) is None:
        return {}
    shares = {
        f"Return rate {group} (%)": rate.scaled(100) for group, rate in rates.by_group.items()
    }
    return {
        rates.stage.capitalize(): rates.juveniles,
        "Adults": rates.adults,
        **shares,
    }


def _medians(columns: Mapping[str, Series]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: pd.Series(series.medians(), series.years) for name, series in columns.items()}
    )
