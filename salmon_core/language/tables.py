"""Result tables with their headers and codes in the user's language."""

import pandas as pd

from salmon_core.language import _, labels, number, probability
from salmon_core.language.labels import label

_CODED = {
    "group": labels.GROUPS,
    "basis": labels.BASES,
    "limit_basis": labels.LIMIT_BASES,
    "parameter": labels.PARAMETERS,
    "origin": labels.ORIGINS,
    "stage": labels.STAGES,
}


def worded(table: pd.DataFrame) -> pd.DataFrame:
    """Numbers stay numbers, for a download."""
    table = table.copy()
    for name in table:
        if name in _CODED:
            table[name] = [label(_CODED[name], code) for code in table[name]]
        elif table[name].dtype == bool:
            table[name] = [_("yes") if value else _("no") for value in table[name]]
    return table.rename(columns=lambda name: label(labels.COLUMNS, name))


def written(table: pd.DataFrame) -> pd.DataFrame:
    """Numbers become text, for reading. A column named `p_…` holds probabilities."""
    table = table.copy()
    for name in table:
        if table[name].dtype.kind == "f":
            write = probability if str(name).startswith("p_") else _figure
            table[name] = ["–" if pd.isna(x) else write(x) for x in table[name]]
        elif table[name].dtype.kind == "i":
            table[name] = table[name].astype(str)
    return worded(table)


def _figure(value: float) -> str:
    return number(value, 4 if abs(value) >= 1000 else 3)
