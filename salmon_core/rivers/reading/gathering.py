"""Putting typed values together as rows of Salar's tables, one river at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.language import _
from salmon_core.rivers.reading.brood import brood_tables
from salmon_core.rivers.reading.plan import AGES, Part, Plan, with_errors
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.repeats import repeats
from salmon_core.rivers.reading.seasons import summing_notes
from salmon_core.rivers.reading.shaped import Shaped, is_total, text_of
from salmon_core.rivers.reading.targets import SUMMED_COLUMNS
from salmon_core.rivers.reading.upload import Sheet
from salmon_core.rivers.reading.values import Values
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.spec import Kind, Table

_SUMMED_TABLES = ("estimates", "trapping", "fishery", "counts", "stocking", AGES.name)


@dataclass
class Gathered:
    sheets: list[Sheet] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def gather(sheet: Shaped, plan: Plan, values: Values) -> Gathered:
    found = Gathered()
    frames: dict[str, pd.DataFrame] = {}
    headers: dict[str, dict[str, str]] = {}
    for name in dict.fromkeys(part.table.name for part in plan.parts):
        parts = [(part, frame) for part, frame in values.frames if part.table.name == name]
        gathering = _from_series if parts[0][0].value else _from_table
        frames[name] = gathering(sheet, plan, parts, found)
        headers[name] = {
            column: sheet.headers[at]
            for part, _frame in parts
            for column, at in part.positions.items()
            if column in part.table.names
        }
    is_final = AGES.name not in frames and "zone_below" not in sheet.named
    if is_final:  # typed once, not river by river
        for name, frame in frames.items():
            frames[name] = _table(plan, name).conform(frame).assign(river=frame["river"].array)
    by_river = {
        name: dict(list(frame.groupby("river", sort=False))) for name, frame in frames.items()
    }
    for river in dict.fromkeys(river for rivers in by_river.values() for river in rivers):
        own = {name: rivers[river] for name, rivers in by_river.items() if river in rivers}
        if AGES.name in own and not found.problems:
            own, notes = brood_tables(own, plan.by_brood_year)
            found.notes += [sheet.problem(f"{river} : {text}" if river else text) for text in notes]
        if "zone_below" in sheet.named and "barriers" in own:
            links = own["barriers"][["zone_below", "zone_above"]].stack().droplevel(1)
            own["zones"] = links.drop_duplicates().to_frame("zone")
        for name, frame in own.items():
            if name != AGES.name:
                table = _table(plan, name)
                frame = frame.iloc[:, :-1] if is_final else table.conform(frame)
                columns = {c: h for c, h in headers.get(name, {}).items() if c in table.names}
                found.sheets.append(Sheet(table, sheet.label, frame, columns, river=river))
    return found


def _table(plan: Plan, name: str) -> Table:
    return TABLES.get(name, plan.parts[0].table)  # the ocean has tables of its own


def _keyed(table: Table, part: Part, frame: pd.DataFrame) -> pd.DataFrame:
    """With the part's constants, its river, and every column of the table's key."""
    frame = frame.assign(**part.constants)
    defaults = {name: table.column(name).default for name in table.key if name not in frame}
    frame = frame.assign(**defaults, **({} if "river" in frame else {"river": ""}))
    return frame.assign(year=frame["year"] + part.shift) if part.shift else frame


def _one_spelling(rivers: pd.Series) -> pd.Series:
    """ "Ellé" and "ELLE" are one river."""
    first: dict[str, str] = {}
    return rivers.map({name: first.setdefault(fold(name), name) for name in rivers.unique()})


def _from_table(
    sheet: Shaped, plan: Plan, parts: list[tuple[Part, pd.DataFrame]], found: Gathered
) -> pd.DataFrame:
    ((part, frame),) = parts
    table = part.table
    frame = _keyed(table, part, frame)
    frame["river"] = _one_spelling(frame["river"])
    key = ["river", *table.key]
    if sheet.is_dated and table.name in _SUMMED_TABLES and frame.duplicated(key).any():
        found.notes += summing_notes(sheet, frame)
        frame = _summed_rows(sheet, part, frame, key, found)
    found.problems += repeats(sheet, plan, frame, key, part.positions.get(key[-1]))
    return _with_errors_spread(table, frame)


def _summed_rows(
    sheet: Shaped, part: Part, frame: pd.DataFrame, key: list[str], found: Gathered
) -> pd.DataFrame:
    """Counts add up. Anything else is kept only if it is the same all year."""
    grouped = frame.groupby(key, sort=False)
    result = frame[~frame.duplicated(key)].copy()
    for name in (name for name in part.positions if name not in key):
        if part.table.column(name).kind is Kind.COUNT or name in SUMMED_COLUMNS:
            result[name] = grouped[name].sum(min_count=1).to_numpy()
        elif name in ("lower", "upper", "q25", "q75", "se") or (grouped[name].nunique() > 1).any():
            text = _("Not used: it cannot be added up over a year.")
            found.notes.append(sheet.problem(text, position=part.positions[name]))
            result = result.drop(columns=name)
    return result


def _from_series(
    sheet: Shaped, plan: Plan, parts: list[tuple[Part, pd.DataFrame]], found: Gathered
) -> pd.DataFrame:
    table = parts[0][0].table
    key = ["river", *table.key]
    long = pd.concat(list(_long_frames(sheet, parts, key, found)))
    long["river"] = _one_spelling(long["river"])
    if table.name == "settings":
        return _settings(sheet, long, found)
    cell = [*key, "column", "piece"]
    if sheet.is_dated and table.name in _SUMMED_TABLES:  # "Up" and "upstream" mark one series
        is_count = long["column"].isin(SUMMED_COLUMNS)
        totals = long.groupby([*cell, "position"])["value"].transform("sum")
        long = long.assign(value=np.where(is_count, totals, long["value"]))
        long = long[~(is_count & long.duplicated([*cell, "position"]))]
    if table.name in ("habitat", "limits") or long["column"].str.contains("rate|eff").any():
        # What is not a count is often repeated on each of its year's rows.
        is_count = ~long["column"].str.contains("rate|eff|area|limit")
        long = long[is_count | ~long.duplicated([*cell, "value"])]
    found.problems += _clashes(sheet, plan, long[long["value"].notna()], cell)
    frame = _pivoted(_added_up(long, key), key, keep_empty=table is AGES)
    if table.name == "counts":  # an efficiency says nothing without its count
        frame = frame.reindex(columns=frame.columns.union(["fish"], sort=False))
        frame = _with_efficiency_shared(frame, key)
    if table.name in ("habitat", "limits"):  # a row holds until the next one
        frame = frame.sort_values("year", kind="stable")
        value = frame[parts[0][0].value]
        frame = frame[value != value.groupby([frame[name] for name in key[:-1]]).shift().to_numpy()]
    levels = long.dropna(subset=["level", "value"]) if "level" in long else long[:0]
    if len(levels):
        index = pd.MultiIndex.from_frame(frame[key])
        frame["level"] = levels.groupby(key)["level"].first().reindex(index).to_numpy()
    return _with_errors_spread(table, frame)


def _with_efficiency_shared(frame: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """One column of efficiencies stands for all the counts of its year."""
    rates = [name for name in frame if name.startswith("efficiency")]
    whole = frame[rates].where(frame["group"] == "all", axis=0)
    year = [frame[name] for name in key if name in ("river", "year", "stage", "event")]
    frame = frame.fillna(whole.groupby(year).transform("first")) if rates else frame
    return frame[frame["fish"].notna()]


def _long_frames(
    sheet: Shaped, parts: list[tuple[Part, pd.DataFrame]], key: list[str], found: Gathered
) -> Iterator[pd.DataFrame]:
    """One row for each value, with the days of a year already added up."""
    dated = []
    for part, frame in parts:
        frame = frame.rename(columns={part.value: "value"})
        own = [name for name in frame if name not in ("value", "day")]
        if sheet.is_dated and part.table.name in _SUMMED_TABLES and part.value in SUMMED_COLUMNS:
            frame = frame[frame["value"].notna()]
            dated.append(frame[[name for name in ("river", "year", "day") if name in frame]])
            _refuse_several_places(sheet, part, found)
            sums = frame.groupby(own, sort=False)["value"].sum().to_numpy()
            frame = frame[~frame.duplicated(own)].assign(value=sums)
        frame = _keyed(part.table, part, frame)
        for name in {"zone", "place", "piece"} & set(own):
            frame[name] = frame[name].mask(frame[name].map(is_total).astype(bool), "")
        places = frame["piece"] if "piece" in own else [""] * len(frame)
        piece = [f"{place} {part.piece}".strip() for place in places]
        yield frame.assign(
            column=part.value, piece=pd.array(piece, "str"), position=part.positions[part.value]
        )
    if dated and parts[0][0].table.name != "stocking":  # releases have no season to cover
        found.notes += summing_notes(sheet, pd.concat(dated))


def _refuse_several_places(sheet: Shaped, part: Part, found: Gathered) -> None:
    """The same fish may pass two stations."""
    site = sheet.find("site", "zone")
    if site is None or site in part.positions.values() or len(sheet.sample(site)) < 2:
        return
    rivers = (
        sheet.cells[sheet.named["river"]] if "river" in sheet.named else np.zeros(len(sheet.cells))
    )
    if (sheet.cells[site].groupby(rivers).nunique() > 1).any():
        text = _(
            "These rows come from several places: {values}.", values=listed(sheet.sample(site))
        )
        found.problems.append(sheet.problem(text, position=site, asks="where"))


def _clashes(sheet: Shaped, plan: Plan, long: pd.DataFrame, cell: list[str]) -> Iterator[Problem]:
    repeated = long[long.duplicated(cell, keep=False)]
    columns = repeated.groupby(cell, sort=False)["position"].unique()
    if rivals := {tuple(positions) for positions in columns if len(positions) > 1}:
        for positions in rivals:
            text = _(
                "These columns hold the same thing: {headers}.",
                headers=listed(sheet.headers[at] for at in positions),
            )
            yield sheet.problem(text, sheet.header_row, positions[0], "columns")
    else:
        yield from repeats(sheet, plan, repeated, cell, sheet.find("year"))


def _added_up(long: pd.DataFrame, key: list[str]) -> pd.DataFrame:
    """A total if it is given, else the sum of its pieces. A missing sea age leaves it unknown."""
    cell = [*key, "column"]
    long = long[[*cell, "piece", "value"]]
    pieces = long[long["piece"] != ""]
    pieces = pieces[pieces["value"].notna() | ~pieces["piece"].str.isdigit()]  # an empty month
    sums = pieces.groupby(cell, sort=False)["value"].sum(skipna=False).to_numpy()
    rows = pd.concat(
        [long[long["piece"] == ""], pieces[~pieces.duplicated(cell)].assign(value=sums)]
    )
    given = rows["value"].notna().to_numpy()
    return pd.concat([rows[given], rows[~given]]).drop_duplicates(cell)


def _pivoted(long: pd.DataFrame, key: list[str], keep_empty: bool) -> pd.DataFrame:
    """An empty cell is a missing year, never a zero."""
    long = long if keep_empty else long[long["value"].notna()]
    frame = long.loc[~long.duplicated(key), key]
    index = pd.MultiIndex.from_frame(frame)
    columns = {
        name: rows.set_index(key)["value"].reindex(index).to_numpy()
        for name, rows in long.groupby("column")
    }
    return frame.assign(**columns)


def _settings(sheet: Shaped, long: pd.DataFrame, found: Gathered) -> pd.DataFrame:
    long = long[long["value"].notna() & (long["value"] != "")]
    long = long.drop_duplicates(["river", "setting", "value"])
    varies = long.duplicated(["river", "setting"], keep=False)
    text = _("Not used: a river has one such value, and this column gives several.")
    found.notes += [
        sheet.problem(text, position=at) for at in long.loc[varies, "position"].unique()
    ]
    return long[~varies].assign(value=lambda rows: rows["value"].map(text_of))


def _with_errors_spread(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """A CV or a standard error, as the spread of a log-normal distribution."""
    frame = frame.reindex(columns=["river", *dict.fromkeys(with_errors(table).names)])
    if table.name == "stock_recruitment":
        for name in ("stock", "recruits"):
            spread = np.sqrt(np.log1p(frame[f"{name}_cv"] ** 2))
            frame[f"{name}_log_sd"] = frame[f"{name}_log_sd"].fillna(spread)
    elif table.name == "estimates":
        cv = frame["cv"].fillna(frame["se"] / frame["median"].where(frame["median"] > 0))
        factor = np.exp(ndtri(0.975) * np.sqrt(np.log1p(cv**2))).where(frame["lower"].isna())
        frame["lower"] = frame["lower"].fillna(frame["median"] / factor)
        frame["upper"] = frame["upper"].fillna(frame["median"] * factor)
        frame["level"] = frame["level"].where(factor.isna())
    return frame
