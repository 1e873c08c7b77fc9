"""A river of the ORE DiaPFC observatory's repository, recognised by the files that it holds."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.rivers.archives import CREDIT
from salmon_core.rivers.archives import observatory_adults as adults
from salmon_core.rivers.archives import observatory_parr as parr
from salmon_core.rivers.archives import observatory_smolts as smolts
from salmon_core.rivers.archives.frames import Part, settings
from salmon_core.rivers.archives.members import Members
from salmon_core.rivers.archives.observatory_results import results
from salmon_core.rivers.archives.river_folder import RiverFolder
from salmon_core.rivers.reading.problems import DataError, Problem
from salmon_core.rivers.reading.upload import Upload, converted_sheets
from salmon_core.rivers.schema.names import fold


@dataclass(frozen=True)
class _Survey:
    marker: str  # a file that only this survey has
    first_year: int  # of its files' first row
    read: Callable[[RiverFolder, int], Iterator[Part]]


_SURVEYS = (
    _Survey("adult/data_Eu.txt", 1984, adults.trap_and_kelts),
    _Survey("adult/capt-MC.txt", 1984, adults.trap_and_spawners),
    _Survey("adult/data_MP.txt", 1994, adults.trap_and_rods),
    _Survey("adult/data_Ux.txt", 1984, adults.two_traps_and_redds),
    _Survey("smolt/data_effort.txt", 1986, smolts.one_trap),
    _Survey("smolt/data_flow_smolt.txt", 1982, smolts.two_traps_with_effort),
    _Survey("smolt/data_flow.txt", 1995, smolts.two_traps_in_series),
    _Survey("tacon/data_CPUE.txt", 1993, parr.stations_on_reaches),
    _Survey("tacon/data_enlevement-successif.txt", 1987, parr.stations_in_sectors),
    _Survey("tacon/data-tacon-YEAR.txt", 1984, parr.stations_in_zones),
)


def river_folders(members: Members) -> dict[str, str]:
    """Each river's name and path. Copies kept deeper in the tree are older."""
    pattern = re.compile(r"(.*/)?(?:adult|smolt|tacon)/data/[^/]+")
    prefixes = {match[1] or "" for path in members.sizes if (match := pattern.fullmatch(path))}
    depth = min((prefix.count("/") for prefix in prefixes), default=0)
    top = sorted(prefix for prefix in prefixes if prefix.count("/") == depth)
    return {prefix[:-1].rpartition("/")[2] or members.name: prefix for prefix in top}


def read(members: Members, river: str) -> Upload:
    folders = river_folders(members)
    chosen = [name for name in folders if len(folders) == 1 or fold(name) == fold(river)]
    if not chosen:
        raise InputError(
            _(
                "{file} holds several rivers: {rivers}. Name the river after one, or use --folder.",
                file=members.name,
                rivers=", ".join(folders),
            )
        )
    name, prefix = chosen[0], folders[chosen[0]]
    folder = RiverFolder(members, prefix)
    try:
        parts = [
            part for stage in ("adult", "smolt", "tacon") for part in _read_stage(folder, stage)
        ]
        if not parts:
            raise DataError(folder.notes)
        sheets = converted_sheets(
            name,
            [
                *_flag_unsurveyed(parts),
                settings(source=CREDIT, survey_priors="mild", parr_priors="study"),
            ],
        )
    except (ValueError, IndexError, KeyError, TypeError, AttributeError) as error:
        text = _(
            "This file, or one read just before it, has an unexpected layout ({reason}).",
            reason=error,
        )
        raise DataError([Problem(text, folder.last_label)]) from error
    skipped = tuple(path.removeprefix(prefix) for path in members.unread(prefix))
    return Upload(members.name, sheets, tuple(folder.notes), skipped)


def _read_stage(folder: RiverFolder, stage: str) -> Iterator[Part]:
    for survey in _SURVEYS:
        if survey.marker.startswith(stage) and folder.find(survey.marker):
            for name, rows in survey.read(folder, survey.first_year):
                yield _without_impossible_recaptures(folder, name, rows)
            yield from results(folder, stage, survey.first_year)
            return
    if folder.has(stage):
        folder.notes.append(Problem(_("No survey of this stage was recognised."), stage))


def _without_impossible_recaptures(folder: RiverFolder, name: str, rows: pd.DataFrame) -> Part:
    """Users cannot mend a public archive, so such a row keeps its figures in its note only."""
    if name != "trapping":
        return name, rows
    for row in rows[rows["recaptured_marked"] > rows["marked"]].itertuples():
        text = _(
            "{recaptured:# marked fish was|# marked fish were} recaptured in {year}, of {marked} "
            "marked. That row's recaptures were set aside, in its note.",
            recaptured=int(row.recaptured_marked), marked=int(row.marked), year=row.year,
        )  # fmt: skip
        folder.note(text)
        columns = [column for column in rows if column.startswith("recaptured_")]
        rows.loc[row.Index, "note"] = ", ".join(f"{c} = {rows.at[row.Index, c]:g}" for c in columns)
        rows.loc[row.Index, columns] = float("nan")
    return name, rows


def _flag_unsurveyed(parts: list[Part]) -> Iterator[Part]:
    """The results also give a number for years without field work: it comes from the prior."""
    surveyed = set()
    for name, rows in parts:
        if name == "trapping":
            rows = rows[rows["captured"].notna() & (rows.get("trap_status", "") != "closed")]
            surveyed |= set(zip(rows["stage"], rows["year"], strict=True))
        elif name == "electrofishing":
            surveyed |= {("parr", year) for year in rows["year"]}
    for name, rows in parts:
        if name == "estimates" and len(rows):
            stages = rows["stage"].replace({"spawners": "adults", "eggs": "adults"})
            known = pd.MultiIndex.from_arrays([stages, rows["year"]]).isin(surveyed)
            rows = rows.assign(surveyed=["yes" if found else "no" for found in known])
        yield name, rows
