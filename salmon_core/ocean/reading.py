"""Reading a stock complex from our template or from the ICES tables, and writing that template."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path, PurePosixPath

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.language import _, language
from salmon_core.ocean.tables import OCEAN_TABLES, REGIONS, RETURNS, SEA_CATCHES
from salmon_core.rivers.archives.members import Members, open_folder, open_zip
from salmon_core.rivers.reading.cells import limits
from salmon_core.rivers.reading.cells.grids import HEADER_SEARCH_ROWS, SHEET_FILES, Grid, read_grids
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.reader import GUIDE_SHEETS, read_sheet
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.spec import Table, local_name
from salmon_core.rivers.writing.writer import append_rows, new_workbook, workbook_bytes

Tables = dict[str, pd.DataFrame]

_ICES_HEADER = re.compile(r"(.+?)[_ ]+(median|p50|[qp]?0?5 ?%?|[qp]?95 ?%?)", re.IGNORECASE)
_ICES_TOTALS = re.compile(r"total|neac|all")
# Tables 3.3.4.1 to 4 hold these for northern Europe, and 3.3.4.5 to 8 for the south.
_ICES_SUBJECTS = (("returns", "1SW"), ("returns", "MSW"), ("spawners", "1SW"), ("spawners", "MSW"))
_ICES_NUMBER = re.compile(r"(?<!\d)\d\D\d+\D\d+(?:\D\d+)?(?!\d)")
_ICES_UNIT = 1000


def read_path(path: Path) -> tuple[Tables, list[Problem]]:
    if path.is_dir():
        return _read(_member_grids(open_folder(path)))
    return read_files([(path.name, limits.read_file(path))])


def read_files(files: Iterable[tuple[str, bytes]]) -> tuple[Tables, list[Problem]]:
    """Workbooks, CSV files, or zips of them."""
    return _read(grid for name, content in files for grid in _grids(name, content))


def _grids(name: str, content: bytes) -> list[Grid]:
    if not name.lower().endswith(".zip"):
        return read_grids(name, content)
    with open_zip(name, io.BytesIO(content)) as members:
        return list(_member_grids(members))


def _member_grids(members: Members) -> Iterator[Grid]:
    paths = sorted(path for path in members.sizes if path.lower().endswith(SHEET_FILES))
    limits.check_size(
        members.name, sum(members.sizes[path] for path in paths), limits.UNPACKED_BYTES
    )
    for path in paths:
        yield from read_grids(PurePosixPath(path).name, members.read(path))


def _read(grids: Iterable[Grid]) -> tuple[Tables, list[Problem]]:
    parts: dict[str, list[pd.DataFrame]] = {name: [] for name in OCEAN_TABLES}
    notes: list[Problem] = []
    for grid in grids:
        notes += () if grid.rows else grid.notes
        if fold(grid.name) in {fold(names[0]) for names in GUIDE_SHEETS.values()} or not any(
            map(any, grid.rows)
        ):
            continue
        if (number := _ICES_NUMBER.search(grid.name)) and not _is_wanted(grid.name, number[0]):
            notes.append(
                Problem(_("Not read: this table holds neither returns nor spawners."), grid.label)
            )
        elif (header := _ices_header(grid)) is not None:
            parts["returns"] += _ices_sheets(grid, header, notes)
        else:
            sheet = read_sheet(grid, table := _table_of(grid), ReadOptions())
            parts[table.name].append(sheet.frame)
            notes += sheet.notes
    return {name: _joined(OCEAN_TABLES[name], frames) for name, frames in parts.items()}, notes


def _joined(table: Table, frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Sheets may fill different columns of one row, but not disagree on a cell."""
    if not frames:
        return table.conform()
    grouped = pd.concat(frames).replace("", None).groupby(list(table.key), sort=False)
    if (clashes := grouped.nunique().drop(columns="note").gt(1).any(axis=1)).any():
        raise InputError(
            _("Two sheets give different values for {row}. Keep one.", row=clashes.idxmax())
        )
    return table.conform(grouped.first().reset_index())


def _table_of(grid: Grid) -> Table:
    for table in OCEAN_TABLES.values():
        if fold(grid.name) in (fold(table.name), fold(table.french)):
            return table
    cells = {
        fold(str(cell)).replace(" ", "_") for row in grid.rows[:HEADER_SEARCH_ROWS] for cell in row
    }

    def matches(table: Table) -> int:
        return sum(
            fold(name).replace(" ", "_") in cells
            for column in table.columns
            for name in {column.name, column.french}
        )

    return max((RETURNS, SEA_CATCHES, REGIONS), key=matches)


def _is_wanted(name: str, number: str) -> bool:
    """Of the numbered tables of an ICES report."""
    is_european = re.fullmatch(r"3\D3\D4\D[1-8]", number)
    return bool(is_european or re.search("return|retour|spawner|geniteur", fold(name)))


def _ices_header(grid: Grid) -> int | None:
    for number, row in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        if any(
            re.fullmatch(r".+[_ ](median|p50)", str(cell).strip(), re.IGNORECASE) for cell in row
        ):
            return number
    return None


def _ices_sheets(grid: Grid, header: int, notes: list[Problem]) -> Iterator[pd.DataFrame]:
    """One country at a time, as a sheet of ours that keeps the row numbers."""
    quantity, age = _ices_subject(grid, header)
    countries: dict[str, dict[str, int]] = {}
    for position, cell in enumerate(grid.rows[header]):
        if found := _ICES_HEADER.fullmatch(str(cell).strip()):
            is_median = found[2].lower() in ("median", "p50")
            ending = "" if is_median else "_upper" if "95" in found[2] else "_lower"
            if quantity + ending in RETURNS.names:
                countries.setdefault(found[1], {})[quantity + ending] = position
    countries = _with_one_name_each(countries, quantity, grid)
    body = [
        [""] * len(row) if row and _is_forecast(row[0]) else row for row in grid.rows[header + 1 :]
    ]
    if any(row and _is_forecast(row[0]) for row in grid.rows[header + 1 :]):
        notes.append(Problem(_("The rows of forecasts are left out."), grid.label))
    notes.append(Problem(_("Read as ICES figures, in thousands of fish."), grid.label))
    table = replace(
        RETURNS,
        columns=tuple(c for c in RETURNS.columns if c.name not in ("region", "group")),
        key=("year",),
    )
    for country, columns in countries.items():
        if any(_ICES_TOTALS.fullmatch(word) for word in re.split(r"[\W_]+", fold(country))):
            notes.append(Problem(_("Not data, left out: {text}", text=country), grid.label))
            continue
        rows = [[row[at] if at < len(row) else "" for at in (0, *columns.values())] for row in body]
        part = Grid(
            grid.name,
            f"{grid.label} {country}",
            [*[[""]] * header, ["year", *columns], *rows],
            grid.delimiter,
        )
        frame = read_sheet(part, table, ReadOptions()).frame
        yield RETURNS.conform(
            frame.assign(
                region=country, group=age, **{name: frame[name] * _ICES_UNIT for name in columns}
            )
        )


def _is_forecast(label: object) -> bool:
    return fold(str(label)).startswith(("forecast", "prevision"))


def _with_one_name_each(
    countries: dict[str, dict[str, int]], quantity: str, grid: Grid
) -> dict[str, dict[str, int]]:
    """`NO_median` beside `Norway_5%` is one country: the ends join the median next to them."""
    found = {name: dict(own) for name, own in countries.items() if quantity in own}
    for name, ends in countries.items():
        if name not in found:
            near = [
                x
                for x, own in found.items()
                if len(own) == 1 and min(abs(own[quantity] - at) for at in ends.values()) == 1
            ]
            near = [x for x in near if fold(x)[0] == fold(name)[0]]
            if len(near) != 1:
                raise DataError(
                    [Problem(_("“{name}” has an interval, but no median.", name=name), grid.label)]
                )
            found[max(name, near[0], key=len)] = found.pop(near[0]) | ends
    return found


def _ices_subject(grid: Grid, header: int) -> tuple[str, str]:
    title = fold(" ".join([grid.name, *(str(cell) for row in grid.rows[:header] for cell in row)]))
    quantities = [
        name
        for name, words in (("returns", "return|retour"), ("spawners", "spawner|geniteur"))
        if re.search(words, title)
    ]
    ages = [
        age
        for age, words in (("1SW", "1sw|1hm"), ("MSW", "msw|2sw|phm"))
        if re.search(words, title)
    ]
    if len(quantities) == len(ages) == 1:
        return quantities[0], ages[0]
    if number := re.search(r"3\D3\D4\D([1-8])(?!\d)", title):
        return _ICES_SUBJECTS[(int(number[1]) - 1) % len(_ICES_SUBJECTS)]
    text = _(
        "Name this sheet returns_1SW, returns_MSW, spawners_1SW or spawners_MSW, so that its "
        "content is known."
    )
    raise DataError([Problem(text, grid.label)])


def template(regions: pd.DataFrame, ices: bool = False) -> bytes:
    workbook = new_workbook()
    guide = [[local_name(table), _(table.description)] for table in OCEAN_TABLES.values()]
    units = (
        _("Fish in thousands, with three columns for each country.")
        if ices
        else _("Numbers are of fish.")
    )
    append_rows(
        workbook, GUIDE_SHEETS[language()][0], [[units, _("Intervals run from 5% to 95%.")]], guide
    )
    for quantity, age in _ICES_SUBJECTS if ices else ():
        columns = [
            f"{region}_{ending}"
            for region in regions["region"]
            for ending in ("median", "5%", "95%")
        ]
        append_rows(workbook, f"{quantity}_{age}", [["Year", *columns]], [])
    for table in (SEA_CATCHES, REGIONS) if ices else OCEAN_TABLES.values():
        rows = (
            regions.assign(mean_eggs=None).itertuples(index=False, name=None)
            if table is REGIONS
            else ()
        )
        append_rows(workbook, local_name(table), [[*map(local_name, table.columns)]], rows)
    return workbook_bytes(workbook)
