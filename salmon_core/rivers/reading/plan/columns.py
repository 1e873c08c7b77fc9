"""Choosing how a sheet's columns are read: as one of Salar's tables, or by what each means."""

from dataclasses import replace

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.context import sheet_subject
from salmon_core.rivers.reading.plan.parts import Plan
from salmon_core.rivers.reading.plan.series import names_nets
from salmon_core.rivers.reading.plan.tidy import implied_stage, match_columns, tidy_plan
from salmon_core.rivers.reading.plan.yearly import yearly_plan
from salmon_core.rivers.reading.problems import DataError, listed
from salmon_core.rivers.reading.table.shaped import Shaped, text_of
from salmon_core.rivers.reading.words.headers import match_rank
from salmon_core.rivers.reading.words.meanings import meaning_of
from salmon_core.rivers.schema.catalogue import LAYOUTS, SERIES, TABLES
from salmon_core.rivers.schema.cells import CellError, convert
from salmon_core.rivers.schema.names import squash
from salmon_core.rivers.schema.spec import Kind, Table, local_name

_BY_NAME = {
    squash(name): table for table in LAYOUTS.values() for name in (table.name, table.french)
}
_YEARLY_TABLES = ("fishery", "habitat", "redds", "limits")


class Unrecognised(DataError):
    """A sheet that looks like none of our tables."""


def plan_columns(sheet: Shaped, options: ReadOptions) -> Plan:
    """By the user's word, else by the sheet's name, else by its headers."""
    named = _BY_NAME.get(squash(sheet.name))
    asked = (
        LAYOUTS[options.table] if options.table and not (named and not sheet.delimiter) else None
    )
    scores = {table: _score(sheet, table, options) for table in TABLES.values()}
    for table in filter(None, (asked or named,)):
        if table is not SERIES and scores[table] > 0:
            plan = tidy_plan(sheet, table, options)
            if not (plan.problems and (by_meaning := yearly_plan(sheet, options)).parts):
                return _with_the_rest(sheet, plan, options)
            return plan if by_meaning.problems else by_meaning
    best = [table for table, score in scores.items() if score == max(scores.values()) > 0]
    if (
        sheet.is_dated and sheet.find("direction", "fate") is not None
    ) or "redd" in sheet.spent.values():
        best = []  # no table tells these rows apart, and it would add them all up
    if any(names_nets(sheet, at) for at in sheet.free):
        # The first is the rods' alone, and fish that nets released were not stocked.
        best = [table for table in best if table.name not in ("fishery", "stocking")]
    by_meaning = yearly_plan(sheet, options)
    if by_meaning.parts and (asked or not best or _is_better(by_meaning, sheet, best, options)):
        return by_meaning
    if (meant := asked or (None if best else named)) and meant is not SERIES:
        return tidy_plan(sheet, meant, options)
    if len(best) == 1 and not asked:
        return _with_the_rest(sheet, tidy_plan(sheet, best[0], options), options)
    if best and not asked:
        text = _("This sheet could be any of: {tables}.", tables=listed(map(local_name, best)))
        raise DataError([sheet.problem(text, asks="table")])
    text = _(
        "Not read: its headers ({headers}) fit none of Salar's tables.",
        headers=listed(filter(None, sheet.headers), 30),
    )
    reasons = [sheet.problem(why, position=at) for at, why in by_meaning.left_out.items()]
    is_ours = SERIES in (asked, named)
    raise (DataError if is_ours else Unrecognised)(
        [sheet.problem(text, asks="columns"), *reasons[:12]]
    )


def _score(sheet: Shaped, table: Table, options: ReadOptions) -> float:
    """The number of columns recognised. A sheet that lacks only its stage still counts."""
    positions, problems = match_columns(sheet, table, options)
    unsure = [problem for problem in problems if problem.column]  # two headers for one column
    measured = set(positions) - {*table.key, "note"}
    if len(problems) > len(unsure) or not (unsure or measured):
        return 0
    if table.name == "fishery" and measured == {"released"}:  # these may be fish stocked
        return 0
    score = float(len(unsure))
    for name, position in positions.items():
        rank = name in table.names and match_rank(sheet.headers[position], table.column(name))
        score += 0.75 if rank and rank[0] and name not in options.columns else 1
    lacks_stage = "stage" in table.names and "stage" not in positions
    return score - 0.1 * (lacks_stage and not implied_stage(sheet, table, options))


def _is_better(by_meaning: Plan, sheet: Shaped, best: list[Table], options: ReadOptions) -> bool:
    """Whether reading by meaning accounts for more of the sheet than the best table does."""
    table = best[0]
    positions, problems = match_columns(sheet, table, options)
    claimed = set(positions.values())
    if table.name == "stock_recruitment":
        return not _says_pairs(sheet, positions, options)
    has_no_stage = "stage" in table.names and "stage" not in positions
    if problems or len(best) > 1 or (has_no_stage and not _is_whole_stage(sheet, table, options)):
        return len(by_meaning.used) >= len(claimed) + len(problems)
    if table.name in ("fishery", "habitat", "redds") and not claimed <= by_meaning.used:
        return False
    is_loose = table.name in ("covariates", "limits") or sheet.is_dated
    wins_a_tie = is_loose or _has_other_words(sheet, table, positions)
    return len(by_meaning.used) + wins_a_tie > len(claimed)


def _says_pairs(sheet: Shaped, positions: dict[str, int], options: ReadOptions) -> bool:
    """Life stages are counts by calendar year, unless something says that they are pairs."""
    pair = [
        meaning_of(sheet.headers[positions[name]])
        for name in ("stock", "recruits")
        if name in positions
    ]
    return (
        sheet.find("brood_year") is not None
        or not {"stock", "recruits"}.isdisjoint(options.columns)
        or any(meaning.unknown for meaning in pair)  # "Stock", "Recruits", "S", "R"
        or all(meaning.form == "density" for meaning in pair)  # as the studies give their pairs
    )


def _is_whole_stage(sheet: Shaped, table: Table, options: ReadOptions) -> bool:
    """Whether the sheet is given a stage, and is not named for a part of it, such as a catch."""
    subject = sheet_subject(sheet.name, sheet.title)
    is_part = subject.group or subject.measure or subject.form or subject.young == "older"
    is_narrowed = table.name == "estimates" and is_part and not options.stage
    return bool(implied_stage(sheet, table, options)) and not is_narrowed


def _has_other_words(sheet: Shaped, table: Table, positions: dict[str, int]) -> bool:
    """Whether a coded column holds words such as "Rod catch" or "2SW", which are not its codes."""
    for column in (c for c in table.columns if c.kind is Kind.CHOICE and c.name in positions):
        for cell in sheet.sample(positions[column.name]):
            try:
                convert(cell, column)
            except CellError:
                if meaning_of(text_of(cell)).understood or text_of(cell).isdigit():
                    return True
    return False


def _with_the_rest(sheet: Shaped, plan: Plan, options: ReadOptions) -> Plan:
    """A table with one row a year may have columns beside it that feed other tables."""
    if plan.problems or plan.parts[0].table.name not in _YEARLY_TABLES:
        return plan
    (part,) = plan.parts
    if set(part.table.key) & set(part.positions) != {"year"}:
        return plan
    spent = {at: "" for name, at in part.positions.items() if name != "year"}
    rest = yearly_plan(replace(sheet, spent={**sheet.spent, **spent}), options)
    if rest.problems or any(other.table.name == part.table.name for other in rest.parts):
        return plan
    return Plan((part, *rest.parts), plan.used | rest.used, rest.left_out, plan.notes + rest.notes)
