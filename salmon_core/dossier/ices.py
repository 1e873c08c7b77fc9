"""Posterior medians in the layout of tables 7 to 10 of the French report to the ICES WGNAS."""

from collections.abc import Mapping

import pandas as pd

from salmon_core.abundance.catches import adults_handled, exploitation
from salmon_core.abundance.eggs import egg_deposition, official_limit, spawner_series
from salmon_core.abundance.estimates import SEA_AGES, stage_series
from salmon_core.abundance.provenance import river_warnings, series_provenance
from salmon_core.abundance.rates import return_rates
from salmon_core.abundance.series import Series
from salmon_core.language import _
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.writing.writer import append_rows, new_workbook, workbook_bytes


def ices_tables(river: River) -> dict[str, pd.DataFrame]:
    """The headers stay in English, as ICES has them."""
    eggs = egg_deposition(river).eggs
    spawners = {f"Spawners {age}": spawner_series(river, age) for age in SEA_AGES}
    spawners |= {
        "Eggs (million)": eggs.scaled(1e-6),
        "Eggs/CL": eggs.scaled(1 / official_limit(river, eggs.years)),
    }
    handled = {age: adults_handled(river, age) for age in SEA_AGES} | {
        "Total": adults_handled(river, "all")
    }
    tables = {
        "Table7": _medians(
            {
                f"Exploitation {age} (%)": rate.scaled(100)
                for age, rate in exploitation(river).items()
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
    if egg_deposition(river).from_returns:
        about.append(_("Every returning adult that is not known to be taken counts as a spawner."))
    append_rows(workbook, "Salar", [], [[line] for line in about])
    for name, table in ices_tables(river).items():
        append_rows(workbook, name, [list(table)], table.itertuples(index=False, name=None))
    return workbook_bytes(workbook)


def _returns(river: River) -> dict[str, Series]:
    if (rates := return_rates(river)) is None:
        return {}
    shares = {
        f"Return rate {group} (%)": rate.scaled(100) for group, rate in rates.by_group.items()
    }
    return {
        rates.stage.capitalize(): stage_series(river, rates.stage),
        "Adults": rates.adults,
        **shares,
    }


def _medians(columns: Mapping[str, Series]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: pd.Series(series.medians(), series.years) for name, series in columns.items()}
    )
