"""Adding an upload to a river, and saying exactly what that changes."""

import dataclasses
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.language import _
from salmon_core.ledger.checks import refusals
from salmon_core.rivers.reading.checks.rules import check_table
from salmon_core.rivers.reading.problems import DataError, Problem, listed
from salmon_core.rivers.reading.upload import Sheet, Upload, row_key
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import DATED, YEARLY
from salmon_core.rivers.schema.field_tables import COUNTS
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.spec import Table, choice_word, local_name
from salmon_core.rivers.store.dated import in_order, settled, with_dated

# A new value must not inherit the interval or the unit of the one it replaces.
_WHOLE_ROWS = ("estimates", "stock_recruitment", "limits", "parameters", "seasons")
_SERIES = ["stage", "group", "origin", "year"]


@dataclass(frozen=True, eq=False)
class Change:
    added: pd.DataFrame
    before: pd.DataFrame  # the changed rows as they were,
    after: pd.DataFrame  # and as they become
    removed: pd.DataFrame

    def counts(self) -> dict[str, int]:
        return {"added": len(self.added), "changed": len(self.after), "removed": len(self.removed)}


@dataclass(frozen=True, eq=False)
class Merged:
    before: River
    river: River
    changes: Mapping[str, Change]  # only the tables that change
    notes: tuple[Problem, ...]


def merge(river: River, upload: Upload, replace: bool = False) -> Merged:
    """Rows are matched on their key. With `replace`, each table in the upload starts afresh."""
    incoming = upload.rows_read()
    dropped = upload.replaces | (incoming.keys() if replace else set())
    tables = {name: frame for name, frame in river.tables.items() if name not in dropped}
    tables = _without_rows(tables | _dated_rows_kept(river, upload, dropped), upload.removes)
    notes: list[Problem] = []
    problems = list(_repeats_between_sheets(upload))
    placed = [_at_the_entry(river, sheet, notes) for sheet in upload.sheets]
    placed = [_with_stored_catch(tables.get("fishery"), sheet, problems) for sheet in placed]
    for sheet in placed:
        name = sheet.table.name
        tables[name] = _upsert(tables.get(name), sheet)
    sheets = Counter(sheet.table.name for sheet in upload.sheets)
    tables, on_seasons = settled(river, tables, placed)
    notes += on_seasons
    incoming = {name: rows for name, rows in incoming.items() if name in tables}
    unchanged = {x for x in incoming if x in river.tables and tables[x].equals(river.tables[x])}
    tables |= {name: river.tables[name] for name in unchanged}
    for name in (
        x for x in incoming if x not in unchanged and (x in river.tables or sheets[x] > 1)
    ):
        table, frame = TABLES[name], tables[name]  # alone, a sheet was checked when it was read
        for problem in check_table(table, frame, name, {})[0]:
            place = f"{local_name(table)}, {row_key(frame, table, problem.row or 0)}"
            text = _("With the rows already stored: {problem}", problem=problem.text)
            header = (
                local_name(table.column(problem.column))
                if problem.column in table.names
                else problem.column
            )
            problems.append(Problem(text, place, None, header))
    if problems:
        raise DataError(problems)
    if (
        "estimates" in {*incoming, *upload.removes}
        and "draws" in tables
        and "draws" not in incoming
    ):
        change = compare(
            TABLES["estimates"], *(x.stored_table("estimates") for x in (river, River("", tables)))
        )
        tables["draws"] = _without_outdated_draws(tables["draws"], change, notes)
    result = River(river.name, tables, river.version)
    check_fish(river, result)
    notes += _between_tables(result)
    notes += _dams_without_habitat(result) if "barriers" in incoming else ()
    touched = [name for name in TABLES if river.tables.get(name) is not tables.get(name)]
    found = {
        name: compare(TABLES[name], river.stored_table(name), result.stored_table(name))
        for name in touched
    }
    changes = {name: change for name, change in found.items() if any(change.counts().values())}
    return Merged(river, result, changes, tuple(dict.fromkeys(notes)))


def _dated_rows_kept(
    river: River, upload: Upload, dropped: Collection[str]
) -> dict[str, pd.DataFrame]:
    """A table that starts afresh loses the dated rows behind it. Those of other tables stay."""
    sheets = [sheet for sheet in upload.sheets if sheet.table is DATED]
    if not dropped or "dated" not in river.tables or not all(x.from_dates for x in sheets):
        return {}
    gone = {x for x, (table, _column) in YEARLY.items() if table in dropped}
    gone |= {x for sheet in sheets if "dated" in dropped for x in sheet.frame["measure"].unique()}
    rows = river.tables["dated"]
    return {"dated": rows[~rows["measure"].isin(gone)].reset_index(drop=True)}


def _without_rows(
    tables: dict[str, pd.DataFrame], removes: Mapping[str, Sequence[Mapping[str, object]]]
) -> dict[str, pd.DataFrame]:
    """A table that loses its last row goes too."""
    for name, rows in removes.items():
        for cells in rows:
            if (frame := tables.pop(name, None)) is not None:
                kept = frame[(frame[list(cells)] != list(cells.values())).any(axis=1)]
                tables |= {name: kept.reset_index(drop=True)} if len(kept) else {}
    return tables


def check_fish(before: River, after: River) -> None:
    if texts := refusals(before, after):
        raise DataError([Problem(text, after.name) for text in texts])


def compare(table: Table, old: pd.DataFrame, new: pd.DataFrame) -> Change:
    if old.empty:
        return Change(new, old, old, old)
    at = _positions(table, old, new)
    before, after = (
        old.iloc[at[at >= 0]].reset_index(drop=True),
        new[at >= 0].reset_index(drop=True),
    )
    differs = ((before != after) & ~(before.isna() & after.isna())).any(axis=1)
    return Change(
        new[at < 0], before[differs], after[differs], old[_positions(table, new, old) < 0]
    )


def _positions(table: Table, among: pd.DataFrame, wanted: pd.DataFrame) -> pd.Series:
    """For each wanted row, its position among the others, or −1."""
    if among.empty or wanted.empty:
        return pd.Series(-1, index=wanted.index, dtype="int64")
    known, keys = (pd.MultiIndex.from_frame(frame[list(table.key)]) for frame in (among, wanted))
    return pd.Series(known.get_indexer(keys), index=wanted.index)


def _at_the_entry(river: River, sheet: Sheet, notes: list[Problem]) -> Sheet:
    """A river's only counter counts its run, unless the river already knows it by name."""
    is_dated = sheet.table is DATED and sheet.from_dates
    if not is_dated and (sheet.table.name != "counts" or "event" in sheet.headers):
        return sheet
    counted = (
        sheet.frame["measure"].isin(COUNTS.column("event").choices) if is_dated else slice(None)
    )
    places = set(sheet.frame["place"][counted])
    known = {*river.table("barriers")["barrier"], *river.stored_table("counts")["place"]}
    if len(places) > 1 or places <= {"", *known}:
        return sheet
    text = _("“{place}” is taken as the counter at the river's entry.", place=min(places))
    notes.append(Problem(text, sheet.label))
    return dataclasses.replace(sheet, frame=sheet.frame.replace({"place": {min(places): ""}}))


def _with_stored_catch(stored: pd.DataFrame | None, sheet: Sheet, problems: list[Problem]) -> Sheet:
    """A share released that comes without its catch splits the stored one, and erases nothing."""
    if sheet.shares is None:
        return sheet
    key, rows = list(sheet.table.key), sheet.frame
    stored = sheet.table.conform() if stored is None else stored
    old, due = (
        rows[key].merge(x.drop_duplicates(key), "left").set_axis(rows.index)
        for x in (stored, sheet.shares)
    )
    share = due["released_share"]
    catch = old["rod_total"].fillna(old["kept"] + old["released"])
    catch = catch.fillna((old["kept"] / (1 - share).where(share < 1)).round())
    if len(years := rows["year"][share.notna() & catch.isna()]):
        text = _(
            "A share released needs the rod catch of the same year and sea age, and the river has "
            "none for {years}. Give the catch beside it, or import the catch first.",
            years=listed(years),
        )
        problems.append(Problem(text, sheet.label, None, sheet.headers.get("released", "")))
    released = (catch * share).round()
    known = old[["rod_total", "kept", "released"]].assign(
        kept=(catch - released).fillna(old["kept"]), released=released.fillna(old["released"])
    )
    has_no_total = rows["rod_total"].isna()
    filled = {x: rows[x].mask(has_no_total & rows[x].isna(), known[x]) for x in known}
    return dataclasses.replace(sheet, frame=rows.assign(**filled))


def _dams_without_habitat(river: River) -> Iterator[Problem]:
    dams = river.table("barriers")
    has_areas = river.table("habitat")["zone"].isin([*dams["zone_below"], *dams["zone_above"]])
    names = dams.loc[dams["habitat_above"].isna(), "barrier"]
    if len(names) and not has_areas.any() and river.settings.life_cycle_model == "zoned":
        text = _(
            "Scenarios cannot run until Salar knows how much habitat lies above {dams}. Add a "
            "column “Habitat above (%)”, or give each zone its area.",
            dams=listed(names),
        )
        yield Problem(text, local_name(TABLES["barriers"]))


def _upsert(stored: pd.DataFrame | None, sheet: Sheet) -> pd.DataFrame:
    table, new = sheet.table, sheet.frame.reset_index(drop=True)
    if table is DATED:
        return in_order(new) if stored is None else with_dated(stored, new, sheet.label)
    if stored is None or stored.equals(new):
        return new
    if table.name == "draws":  # draws of one year come from one posterior, never from two
        renewed = pd.MultiIndex.from_frame(new[_SERIES].drop_duplicates())
        kept = stored[~pd.MultiIndex.from_frame(stored[_SERIES]).isin(renewed)]
        return pd.concat([kept, new], ignore_index=True)
    at, updated = _positions(table, stored, new), stored.copy()
    known = at.to_numpy() >= 0
    places = at.to_numpy()[known]
    for name in table.names if table.name in _WHOLE_ROWS else sheet.headers:
        if name not in table.key and known.any():
            values = stored[name].to_numpy(copy=True)
            values[places] = new[name].to_numpy()[known]
            if sheet.from_dates and table.name not in _WHOLE_ROWS:  # July's blank is not June's
                values = np.where(pd.isna(values), stored[name].to_numpy(), values)
            updated[name] = (
                pd.array(values, stored[name].dtype) if values.dtype == object else values
            )
    return pd.concat([updated, new[~known]], ignore_index=True)


def _repeats_between_sheets(upload: Upload) -> Iterator[Problem]:
    for position, sheet in enumerate(upload.sheets):
        for earlier in upload.sheets[:position]:
            are_sums = sheet.from_dates and earlier.from_dates and sheet.table is not DATED
            if earlier.table is sheet.table and not are_sums:
                frames = (part.frame.reset_index(drop=True) for part in (earlier, sheet))
                repeated = _positions(sheet.table, *frames).to_numpy() >= 0
                text = _("Also given in {sheet}. Keep one of the two.", sheet=earlier.label)
                asks = "sheets" if sheet.from_dates else "sheet"
                for row in sheet.frame.index[repeated].unique():
                    yield Problem(text, sheet.label, int(row), asks=asks)


def _without_outdated_draws(
    draws: pd.DataFrame, change: Change, notes: list[Problem]
) -> pd.DataFrame:
    revised = pd.concat([change.added, change.after, change.removed]).query(
        "zone == '' and sex == 'all'"
    )
    outdated = pd.MultiIndex.from_frame(draws[_SERIES]).isin(
        pd.MultiIndex.from_frame(revised[_SERIES])
    )
    if not outdated.any():
        return draws
    years = ", ".join(map(str, draws.loc[outdated, "year"].unique()))
    text = _("The new estimates take the place of the stored draws for {years}.", years=years)
    notes.append(Problem(text, local_name(TABLES["draws"])))
    return draws[~outdated].reset_index(drop=True)


def _between_tables(river: River) -> Iterator[Problem]:
    zones = {row["zone"] for row in river.records("zones")}
    for name in ("habitat", "stocking", "redds", "electrofishing") if zones else ():
        known = zones | {"", *(river.settings.redd_zone_names if name == "redds" else ())}
        if unknown := set(river.table(name)["zone"].unique()) - known:
            text = _("Not in the “zones” table: {zones}.", zones=", ".join(sorted(unknown)[:20]))
            yield Problem(text, local_name(TABLES[name]), None, "zone")
    if "estimates" not in river.tables:
        return
    adults = river.table("estimates").query("zone == '' and sex == 'all' and origin == 'all'")
    ages = adults.pivot(index=["stage", "year"], columns="group", values="median")
    if len(ages.columns) == 3:
        gap = (ages["1SW"] + ages["MSW"] - ages["all"]).abs()
        for stage, year in ages.index[gap > 0.2 * ages["all"] + 2]:
            text = _("The total is far from the sum of the two sea ages.")
            table = TABLES["estimates"]
            yield Problem(
                text, f"{local_name(table)}, {choice_word(table.column('stage'), stage)}, {year}"
            )
