"""The observatory's published posterior summaries and draws."""

import io
from collections.abc import Iterator

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.rivers.archives.frames import Part
from salmon_core.rivers.archives.river_folder import RiverFolder
from salmon_core.rivers.reading.cells import limits

_QUANTILES = ["lower", "q25", "median", "q75", "upper"]
# The folder of a stage -> its variables -> stage, sea age and sex.
_VARIABLES = {
    "adult": {
        "n_tot": ("adults", "all", "all"),
        "n_1SW": ("adults", "1SW", "all"),
        "n_MSW": ("adults", "MSW", "all"),
        "e_tot": ("spawners", "all", "all"),
        "e_1SW": ("spawners", "1SW", "all"),
        "e_MSW": ("spawners", "MSW", "all"),
        "e_1SW_F": ("spawners", "1SW", "female"),
        "e_MSW_F": ("spawners", "MSW", "female"),
        "eggs_tot": ("eggs", "all", "all"),
    },
    "smolt": {"Ntot": ("smolts", "all", "all")},
    "tacon": {"ntot_Sc": ("parr", "all", "all"), "ntot_Oir": ("parr", "all", "all")},
}
_DRAWS = {
    "adult": ("eggs_tot_iter.txt", "eggs", "all"),
    "tacon": ("YOYnat_iter.txt", "parr", "wild"),
}
_PARR_QUANTILES = {"YOY_tot_q.txt": "all", "YOYnat_q.txt": "wild"}
_NOT_CONVERGED = 1.1


def results(folder: RiverFolder, stage: str, first: int) -> Iterator[Part]:
    path = folder.find(name := f"{stage}/Results_{stage}_YEAR.csv", "results")
    if path is None:
        folder.last_label = stage
        folder.note(_("There are no published results; only the field data were read."))
        return
    source = f"ORE DiaPFC ({path[-8:-4]})"
    table = _table(folder, name, ",")
    parts = table.iloc[:, 0].str.extract(r"^(\w+)\[(\d+)\]$")
    for variable, labels in _VARIABLES[stage].items():
        rows = table[parts[0] == variable]
        estimates = rows[["2.5%", "25%", "50%", "75%", "97.5%"]].astype(float)
        estimates = estimates.set_axis(_QUANTILES, axis=1).assign(source=source, level=0.95)
        estimates["year"] = first - 1 + parts.loc[rows.index, 1].astype(int)
        yield (
            "estimates",
            estimates.assign(**dict(zip(("stage", "group", "sex"), labels, strict=True))),
        )
        doubtful = estimates["year"][pd.to_numeric(rows["Rhat"]) > _NOT_CONVERGED]
        if len(doubtful):
            years = ", ".join(map(str, doubtful))
            folder.note(
                _("The published {name} had not converged in {years}.", name=variable, years=years)
            )
    for file, origin in _PARR_QUANTILES.items():
        if folder.find(f"{stage}/{file}", "results"):
            table = _table(folder, f"{stage}/{file}", "\t")
            estimates = table[["q0.025", "q0.25", "q0.5", "q0.75", "q0.975"]].dropna().astype(float)
            estimates = estimates.set_axis(_QUANTILES, axis=1).assign(
                year=estimates.index.astype(int)
            )
            yield (
                "estimates",
                estimates.assign(stage="parr", origin=origin, source=source, level=0.95),
            )
    if stage in _DRAWS and folder.find(f"{stage}/{_DRAWS[stage][0]}", "results"):
        yield _draws(folder, stage)


def _draws(folder: RiverFolder, stage: str) -> Part:
    file, name, origin = _DRAWS[stage]
    table = _table(folder, f"{stage}/{file}", "\t").filter(regex=r"^\d{4}$")  # not the placeholder
    limits.check_shape(file, table.size, 0)
    rows = {
        "year": np.repeat(table.columns.astype(int), len(table)),
        "draw": np.tile(np.arange(1, len(table) + 1), table.shape[1]),
        "value": table.to_numpy(dtype=float).ravel("F"),
    }
    return "draws", pd.DataFrame({**rows, "stage": name, "origin": origin}).dropna()


def _table(folder: RiverFolder, name: str, separator: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(folder.text(name, "results")), sep=separator)
