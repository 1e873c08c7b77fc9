"""Adding like sheets up, where each holds a part of the same yearly figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from salmon_core.rivers.reading.plan.parts import SUMMED_COLUMNS, SUMMED_TABLES
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.records.gathering import blank_part_text
from salmon_core.rivers.reading.upload import Sheet
from salmon_core.rivers.schema.spec import Kind

_INTERVAL = ("lower", "upper", "q25", "q75", "level")  # those of the parts are not the sum's


def sheets_added_up(sheets: Sequence[Sheet]) -> Iterator[Sheet]:
    """Dated rows stay apart, since each carries the name of its sheet."""
    alike: dict[object, list[Sheet]] = {}
    for at, sheet in enumerate(sheets):
        adds_up = sheet.table.name in SUMMED_TABLES and not sheet.from_dates
        alike.setdefault((sheet.table.name, sheet.river) if adds_up else at, []).append(sheet)
    for own in alike.values():
        rows = pd.concat([x.frame.assign(sheet=x.label) for x in own], ignore_index=True)
        overlap = own[1:] and rows.duplicated(list(own[0].table.key)).any()
        yield from [_summed(own, rows)] if overlap else own


def _summed(sheets: list[Sheet], rows: pd.DataFrame) -> Sheet:
    table, key = sheets[0].table, list(sheets[0].table.key)
    series, grouped = [x for x in key if x != "year"], rows.groupby(key)
    sums, notes = grouped.first(), [note for sheet in sheets for note in sheet.notes]
    for column in (x for x in table.columns if x.numeric and x.name not in key):
        name = column.name
        if column.kind is not Kind.COUNT and name not in SUMMED_COLUMNS:
            sums[name] = sums[name].where((grouped[name].nunique() == 1) & (name not in _INTERVAL))
            continue
        given = rows.dropna(subset=name)
        wanted = given[key].drop_duplicates().merge(given[[*series, "sheet"]].drop_duplicates())
        parts = wanted.merge(given[[*key, "sheet", name]], "left")
        sums[name] = parts.groupby(key)[name].sum(skipna=False)
        if len(blank := parts[parts[name].isna()]):
            notes.append(Problem(blank_part_text(blank["year"], blank["sheet"])))
    figures = [x.name for x in table.columns if x.numeric and x.name not in key]
    needed = [x for x in figures if table.column(x).required]
    sums = sums.dropna(subset=figures, how="all").dropna(subset=needed)
    return replace(
        sheets[0],
        label=listed((x.label for x in sheets), 3),
        frame=table.conform(sums.reset_index()),
        headers={name: header for x in sheets for name, header in x.headers.items()},
        notes=tuple(dict.fromkeys(notes)),
    )
