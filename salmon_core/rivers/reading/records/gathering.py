"""Putting typed values together as rows of Salar's tables, one river at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from salmon_core.language import _
from salmon_core.rivers.reading.checks.rules import duplicates
from salmon_core.rivers.reading.plan.parts import AGES, SUMMED_COLUMNS, Part, Plan, with_errors
from salmon_core.rivers.reading.plan.roles import likely_role
from salmon_core.rivers.reading.plan.series import names_nets
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.records.brood import brood_tables
from salmon_core.rivers.reading.records.dated import dated_rows, summed_by_year, with_months
from salmon_core.rivers.reading.records.values import Values
from salmon_core.rivers.reading.table.shaped import Shaped, is_total, text_of, where
from salmon_core.rivers.reading.upload import Sheet
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import DATED, season_years
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.spec import Kind, Table


@dataclass
class Gathered:
    sheets: list[Sheet] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    dated: list[pd.DataFrame] = field(default_factory=list)
    stored: defaultdict[int, float] = field(
        default_factory=lambda: defaultdict(float)
    )  # by column, the sum of what was used


def gather(sheet: Shaped, plan: Plan, values: Values) -> Gathered:
    found = Gathered()
    frames: dict[str, pd.DataFrame] = {}
    headers: dict[str, dict[str, str]] = {}
    from_dates: set[str] = set()
    for name in dict.fromkeys(part.table.name for part in plan.parts):
        parts = [(part, frame) for part, frame in values.frames if part.table.name == name]
        gathering = _from_series if parts[0][0].value else _from_table
        before = len(found.dated)
        frames[name] = gathering(sheet, plan, parts, found)
        from_dates |= {name, "dated"} if len(found.dated) > before else set()
        headers[name] = {
            column: sheet.header(at)
            for part, _frame in parts
            for name, at in part.positions.items()
            for column in (("kept", "released") if name == "released_share" else (name,))
            if column in part.table.names
        }
    if found.dated:
        frames["dated"] = pd.concat(found.dated)
    shares = _shares_to_apply(sheet, plan, frames.get("fishery"), found)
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
                due = shares.get(river) if name == "fishery" else None
                found.sheets.append(
                    Sheet(table, sheet.label, frame, columns, (), river, name in from_dates, due)
                )
    return found


def _shares_to_apply(
    sheet: Shaped, plan: Plan, rows: pd.DataFrame | None, found: Gathered
) -> dict[str, pd.DataFrame]:
    """By river. Only a sheet with no catch of its own speaks of the stored one."""
    parts = [part for part in plan.parts if part.value == "released_share"]
    if rows is None or not parts:
        return {}
    if rows[["rod_total", "kept", "released"]].notna().any(axis=None):
        idle = rows[rows["released_share"].notna() & rows["released"].isna()]
        for part in parts:
            own = idle.loc[idle["group"] == part.constants.get("group", "all"), "released_share"]
            found.stored[part.positions[part.value]] -= own.sum() / part.multiples[part.value]
        text = _(
            "The share released is left out for {years}, where the file does not give the catch.",
            years=listed(idle["year"].astype(int)),
        )
        found.notes += [sheet.problem(text)] * bool(len(idle))
        rows = rows.assign(released_share=np.nan)
    return dict(list(rows[["river", "group", "year", "released_share"]].groupby("river")))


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
    for name, at in part.positions.items():
        if table.column(name).numeric and name not in table.key:
            found.stored[at] += frame[name].sum() / part.multiples.get(name, 1)
    if part.adds_up and (sheet.is_dated or "piece" in frame):
        frame = _summed_rows(sheet, part, frame, key, found)
    found.problems += repeats(sheet, plan, frame, key, part.positions.get(key[-1]))
    return _with_errors_spread(table, frame)


def _summed_rows(
    sheet: Shaped, part: Part, frame: pd.DataFrame, key: list[str], found: Gathered
) -> pd.DataFrame:
    """Counts add up. Anything else is kept only if it is the same all year."""
    table = part.table
    own = [name for name in part.positions if name not in key]
    counts = [x for x in own if table.column(x).kind is Kind.COUNT or x in SUMMED_COLUMNS]
    has_ages = "age" in part.positions or "minimum" in part.positions
    if (
        sheet.is_dated
        and table.name != "stocking"
        and not has_ages
        and frame["day"].notna().all()
        and counts
    ):
        when = [*key, "day", "days", "part"]
        rows = frame.assign(part=frame.get("piece", ""), row=frame.index).groupby(when, sort=False)
        sums = rows[counts].sum(min_count=1).assign(row=rows["row"].first()).reset_index()
        long = sums.set_index("row").melt(when, counts, "column", "amount", ignore_index=False)
        found.dated.append(dated_rows(table, long.assign(value=long["amount"], direction="up")))
        if table.name == "redds":
            days = frame.assign(column="redds", value=0, direction="up")
            frame = frame.assign(year=season_years(dated_rows(table, days)))
    if not frame.duplicated(key).any():
        return frame
    grouped = frame.groupby(key, sort=False)
    result = frame[~frame.duplicated(key)].copy()
    for name in own:
        if name in counts:
            skips = sheet.is_dated or table.name != "fishery"
            result[name] = grouped[name].sum(min_count=1, skipna=skips).to_numpy()
            if not skips:
                found.notes += _blank_parts(sheet, frame, key, name)
                found.stored[part.positions[name]] = result[name].sum() / part.multiples.get(
                    name, 1
                )
        elif name in ("lower", "upper", "q25", "q75", "se") or (grouped[name].nunique() > 1).any():
            text = _("Not used: it cannot be added up over a year.")
            found.notes.append(sheet.problem(text, position=part.positions[name]))
            found.stored.pop(part.positions[name], None)
            result = result.drop(columns=name)
    return result


def _blank_parts(sheet: Shaped, rows: pd.DataFrame, key: list[str], name: str) -> list[Problem]:
    """Names the sums that are unknown because one of their parts is."""
    blank = rows[rows[name].isna() & (rows.groupby(key)[name].transform("count") > 0)]
    return [sheet.problem(blank_part_text(blank["year"], blank["piece"]))] if len(blank) else []


def blank_part_text(years: Iterable[int], parts: Iterable[str]) -> str:
    return _(
        "The sum for {years} is left out, since a part of it is blank: {parts}. Write 0 if there "
        "were no such fish.",
        years=listed(sorted(years)),
        parts=listed(parts),
    )


def _from_series(
    sheet: Shaped, plan: Plan, parts: list[tuple[Part, pd.DataFrame]], found: Gathered
) -> pd.DataFrame:
    table = parts[0][0].table
    key = ["river", *table.key]
    long = pd.concat([_long_frame(sheet, part, frame) for part, frame in parts])
    long["river"] = _one_spelling(long["river"])
    if table.name == "settings":
        return _settings(sheet, long, found)
    if table is DATED:
        return _water(long, found)
    if (is_dated := long["day"].notna()).any():
        long = _with_yearly_sums(sheet, plan, table, long[is_dated], long[~is_dated], found)
    long = long.assign(piece=(long["part"] + " " + long["piece"]).str.strip())
    cell = [*key, "column", "piece"]
    if sheet.is_dated:  # "Up" and "upstream" mark one series
        long = _summed(long, [*cell, "position", "direction"], long["column"].isin(SUMMED_COLUMNS))
    if table.name in ("habitat", "limits") or long["column"].str.contains("rate|eff").any():
        # What is not a count is often repeated on each of its year's rows.
        is_count = ~long["column"].str.contains("rate|eff|area|limit")
        long = long[is_count | ~long.duplicated([*cell, "value"])]
    found.problems += _clashes(sheet, plan, long[long["value"].notna()], [*cell, "direction"])
    sums = _added_up(long, [*key, "direction"], found, skip_blanks=sheet.is_dated)
    if not sheet.is_dated and table is not AGES:
        unknown = sums.loc[sums["value"].isna(), [*key, "column"]]
        found.notes += _blank_parts(sheet, long.merge(unknown), [*key, "column"], "value")
    if (is_down := sums["direction"] == "down").any():
        sums = _summed(
            sums.assign(value=sums["value"].mask(is_down, -sums["value"])), [*key, "column"]
        )
    frame = _pivoted(sums, key, keep_empty=table is AGES)
    if "fish" in frame and (sheet.is_dated or is_down.any()):
        frame["fish"] = frame["fish"].clip(lower=0)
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


def _long_frame(sheet: Shaped, part: Part, frame: pd.DataFrame) -> pd.DataFrame:
    """One row for each value. Those of one day, or of one year that lacks a date, are added up."""
    frame = frame.rename(columns={part.value: "value", "piece": "part"})
    frame = with_months(part, frame) if part.month else frame
    is_kept_dated = (
        part.adds_up and part.table.name not in ("stocking", AGES.name) and not part.shift
    ) or part.table is DATED
    if "day" in frame and is_kept_dated:
        year = [frame[name] for name in ("river", "year") if name in frame]
        lacks_a_date = (frame["day"].isna() & frame["value"].notna()).groupby(year).transform("any")
        frame = frame.assign(
            day=frame["day"].mask(lacks_a_date), days=frame["days"].mask(lacks_a_date)
        )
    else:
        frame = frame.assign(day=np.nan, days=np.nan)
    if sheet.is_dated and part.adds_up:
        frame = _summed(frame, [name for name in frame if name != "value"])
    frame = _keyed(part.table, part, frame.assign(part=frame.get("part", "")))
    for name in {"zone", "place", "part"} & {*frame}:
        frame[name] = frame[name].mask(where(frame[name], is_total), "")
    month = f" {part.month}" * bool(part.month and not is_kept_dated)
    return frame.assign(
        column=part.value,
        piece=part.piece + month,
        position=part.positions[part.value],
        scale=part.multiples.get(part.value, 1.0),
        direction="down" if part.going_down else "up",
    )


def _summed(long: pd.DataFrame, by: list[str], chosen: Any = True) -> pd.DataFrame:
    """The first row of each group, with the group's sum."""
    sums = long.groupby(by, sort=False, dropna=False)["value"].transform("sum", min_count=1)
    long = long.assign(value=np.where(chosen, sums, long["value"]))
    return long[~(long.duplicated(by) & chosen)]


def _with_yearly_sums(
    sheet: Shaped,
    plan: Plan,
    table: Table,
    dated: pd.DataFrame,
    others: pd.DataFrame,
    found: Gathered,
) -> pd.DataFrame:
    """The dated values go to `found`. Their sums come back, but for those that a total
    contradicts."""
    cell = ["river", *table.key, "column"]
    when = [*cell[:-1], "day", "days", "part", "direction"]
    dated = _summed(dated, [*when, "column", "piece", "position"])
    found.problems += _clashes(
        sheet, plan, dated[dated["value"].notna()], [*when, "column", "piece"]
    )
    if table.name == "counts" and ((dated["event"] == "passed") & (dated["piece"] != "")).all():
        # A column for each ladder: one may be out while the others count.
        dated = dated.assign(part=(dated["part"] + " " + dated["piece"]).str.strip(), piece="")
    is_total = others["column"].isin(SUMMED_COLUMNS) & others["value"].notna()
    totals = (
        dated[cell]
        .merge(others[is_total].drop_duplicates(cell)[[*cell, "value"]], "left")["value"]
        .to_numpy()
    )
    agrees = ~(abs(totals - dated.groupby(cell)["value"].transform("sum").to_numpy()) > 0.5)
    rows = dated_rows(table, _added_up(dated[agrees], when, found, skip_blanks=True))
    # A total that repeats its dated values has no scale, so the account counts its fish once.
    repeated = pd.MultiIndex.from_frame(dated.loc[agrees & dated["value"].notna(), cell])
    is_spare = pd.MultiIndex.from_frame(others[cell]).isin(repeated)
    others = others.assign(scale=others["scale"].mask(is_spare))
    found.dated += [rows] * bool(len(rows))
    sums = summed_by_year(table, rows).assign(
        piece="sum", part="", direction="up", position=-1, scale=1.0
    )
    return pd.concat([others[others["value"].notna()], sums])


def _water(long: pd.DataFrame, found: Gathered) -> pd.DataFrame:
    """Each day's mean."""
    long = long.dropna(subset=["value", "day"])
    for position, total in long.groupby("position")["value"].sum().items():
        found.stored[position] += total
    day = ["river", "measure", "place", "day"]
    means = long.assign(value=long.groupby(day)["value"].transform("mean").round(4))
    found.dated.append(dated_rows(DATED, means[~means.duplicated(day)]))
    return found.dated[-1]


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


def _added_up(
    long: pd.DataFrame, key: list[str], found: Gathered, skip_blanks: bool
) -> pd.DataFrame:
    """A total if it is given, else the sum of its pieces. A missing sea age leaves it unknown."""
    cell = [*key, "column"]
    if not skip_blanks:  # an empty month is no sea age
        long = long[long["value"].notna() | ~long["piece"].str.strip().str.isdigit()]
    rank = pd.Series(np.where(long["piece"] == "", 2 * long["value"].isna(), 1))
    groups = long.groupby(cell, sort=False, dropna=False).ngroup().to_numpy()
    is_best = (rank == rank.groupby(groups).transform("min")).to_numpy()
    long, groups = long[is_best], groups[is_best]
    sums = (
        long["value"].groupby(groups).transform("sum", min_count=1, skipna=skip_blanks).to_numpy()
    )
    # One cell may go to two series, as wild fish do to the total.
    used = long[~np.isnan(sums)].rename_axis("row").reset_index()
    used = used.drop_duplicates(
        [x for x in ("row", "position", "river", "year", "day") if x in used]
    )
    for position, total in (used["value"] / used["scale"]).groupby(used["position"]).sum().items():
        found.stored[position] += total
    return long.assign(value=sums)[~pd.Series(groups).duplicated().to_numpy()]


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
    for at in long.loc[~varies & (long["setting"] != "region"), "position"].unique():
        found.stored[at] = np.nansum(sheet.rough_numbers(at))
    return long[~varies].assign(value=lambda rows: rows["value"].map(text_of))


def _with_errors_spread(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    """A CV or a standard error as the spread of a log-normal, and a share released as fish."""
    frame = frame.reindex(columns=["river", *dict.fromkeys(with_errors(table).names)])
    if table.name == "stock_recruitment":
        for name in ("stock", "recruits"):
            spread = np.sqrt(np.log1p(frame[f"{name}_cv"] ** 2))
            frame[f"{name}_log_sd"] = frame[f"{name}_log_sd"].fillna(spread)
    elif table.name == "fishery" and (share := frame["released_share"]).notna().any():
        total = frame["rod_total"].fillna(frame["kept"] / (1 - share).where(share < 1))
        frame["released"] = frame["released"].fillna((total * share).round())
        frame["kept"] = frame["kept"].fillna(
            (frame["rod_total"] - frame["released"]).where(share.notna())
        )
    elif table.name == "estimates":
        cv = frame["cv"].fillna(frame["se"] / frame["median"].where(frame["median"] > 0))
        factor = np.exp(ndtri(0.975) * np.sqrt(np.log1p(cv**2))).where(frame["lower"].isna())
        frame["lower"] = frame["lower"].fillna(frame["median"] / factor)
        frame["upper"] = frame["upper"].fillna(frame["median"] * factor)
        frame["level"] = frame["level"].where(factor.isna())
    return frame


def repeats(
    sheet: Shaped, plan: Plan, frame: pd.DataFrame, key: list[str], position: int | None
) -> Iterator[Problem]:
    repeated = frame.loc[frame.duplicated(key, keep=False), key]
    if repeated.empty:
        return
    groups = repeated.groupby(key, sort=False).ngroup().to_numpy()
    cells = sheet.cells[~sheet.cells.index.duplicated()].loc[repeated.index]
    unread = [
        at for at in range(len(sheet.headers)) if at not in {*plan.used, *sheet.named.values()}
    ]
    differing = [at for at in unread if (cells[at].groupby(groups).nunique() > 1).any()]
    if (at := sheet.find("river")) is not None and not sheet.holds_numbers(at):
        names = cells[at].astype(str).str.strip()
        if (spelled := names.str.casefold().groupby(groups).transform("nunique") > 1).any():
            text = _(
                "{names} are read as one river, since names ignore accents. If they are two, add "
                "something to one name.",
                names=listed(names[spelled].unique()),
            )
            yield sheet.problem(text, position=at)
            return
    for at in (at for at in sheet.free if names_nets(sheet, at)):
        if not differing and (cells[at].groupby(groups).nunique() > 1).any():
            text = _(
                "Rows would be added together across this column: {values}.",
                values=listed(cells[at].unique()),
            )
            yield sheet.problem(f"{text} {_('Nets are kept apart.')}", position=at, asks="sum")
            return
    if not differing:
        header = "" if position is None else sheet.headers[position]
        yield from duplicates(repeated, key, sheet.label, header)
        return
    column = min(differing, key=lambda at: (sheet.holds_numbers(at), cells[at].nunique()))
    text = _(
        "Rows {rows} would fill the same place, but they differ in this column, which Salar does "
        "not read. Its values are: {values}.",
        rows=listed(repeated.index[groups == groups[0]], 4),
        values=listed(cells[column].unique()),
    )
    yield sheet.problem(text, position=column, asks=likely_role(sheet, column))
