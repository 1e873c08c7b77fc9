"""The guide's simulated river of 20 years, from stored to its first scenario, in a new process."""

import os
from pathlib import Path

import openpyxl

from benchmarks.measure import measured, show
from salmon_core import api

_WORKBOOK = Path(__file__).resolve().parents[1] / "data" / "guide" / "simulated-dam.xlsx"
_SHEETS = {
    "Without its dam": ("Counts", "Stocking", "Habitat"),
    "With its dam": ("Counts", "Stocking", "Habitat", "Barriers"),
    "With no juveniles": ("Counts", "Stocking", "Habitat", "Barriers"),
}
_PARR_COLUMN = 4


def main() -> None:
    for name, kept in _SHEETS.items():
        workbook = openpyxl.load_workbook(_WORKBOOK)
        for sheet in set(workbook.sheetnames) - set(kept):
            del workbook[sheet]
        if name == "With no juveniles":
            workbook["Counts"].delete_cols(_PARR_COLUMN)
        workbook.save(path := Path(os.environ["SALAR_HOME"], "river.xlsx"))
        api.import_river(path, name)
        show(name, measured("project", name)[0], "s", 10)


if __name__ == "__main__":
    main()
