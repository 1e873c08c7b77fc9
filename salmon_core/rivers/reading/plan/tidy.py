"""Reading a sheet's columns as those of one of Salar's tables."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from salmon_core.language import _
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.parts import Part, Plan, with_errors
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import Shaped
from salmon_core.rivers.reading.words.headers import is_unwanted_density, match_rank, multiple_for
from salmon_core.rivers.reading.words.lexicon import ROLES
from salmon_core.rivers.reading.words.meanings import (
    header_words,
    interval_level,
    is_one_of,
    meaning_of,
    statistic_column,
)
from salmon_core.rivers.schema.names import fold, words
from salmon_core.rivers.schema.spec import Column, Table


def tidy_plan(sheet: Shaped, table: Table, options: ReadOptions) -> Plan:
    positions, problems = match_columns(sheet, table, options)
    constants: dict[str, object] = {}
    notes = []
    if "stage" in table.names and "stage" not in positions:
        if stage := implied_stage(sheet, table, options):
            constants["stage"] = stage
            notes.append(sheet.problem(_("Every row is taken as: {stage}.", stage=stage)))
        else:
            text = _("No column gives the life stage.")
            problems.append(sheet.problem(text, sheet.header_row, asks="stage"))
    if problems:
        return Plan(problems=tuple(problems))
    table = with_errors(table)
    headers = {name: sheet.headers[at] for name, at in positions.items()}
    multiples = {name: multiple_for(text, table.column(name)) for name, text in headers.items()}
    if table.name == "stock_recruitment":  # in the user's own units, whatever they are
        multiples = {name: size for name, size in multiples.items() if name.endswith("_cv")}
        constants |= _pair_units(headers)
    else:
        problems += _densities(sheet, table, positions)
    if table.name == "estimates" and {"lower", "upper"} <= {*headers} and "level" not in headers:
        level, problem = stated_level(sheet, positions["lower"], positions["upper"])
        constants, problems = constants | level, problems + problem
    part = Part(table, positions, constants, multiples)
    return Plan((part,), frozenset(positions.values()), {}, tuple(notes), tuple(problems))


def stated_level(
    sheet: Shaped, lower: int, upper: int, labels: tuple[str, str] = ("", "")
) -> tuple[dict[str, float], list[Problem]]:
    """The level that the headers of two bounds give. 95% is the default, and is not stored."""
    texts = [
        f"{label} {sheet.headers[at]}".strip()
        for label, at in zip(labels, (lower, upper), strict=True)
    ]
    level = interval_level(*map(meaning_of, texts))
    if level is None:
        text = _(
            "These are not the two ends of one central interval: {headers}.", headers=listed(texts)
        )
        return {}, [sheet.problem(text, sheet.header_row, asks="columns")]
    return ({} if math.isnan(level) or level == 0.95 else {"level": level}), []


def match_columns(
    sheet: Shaped, table: Table, options: ReadOptions
) -> tuple[dict[str, int], list[Problem]]:
    """The position of each column that the sheet has, and what prevents reading it."""
    positions = {name: at for name, at in sheet.named.items() if name in table.names}
    positions.pop("value", None)
    problems = []
    named = {
        header: "station" if name == "site" else name for header, name in options.chosen.items()
    }
    chosen = {name for name in named.values() if name in table.names}
    # A header that the user gave a meaning of its own is no column of this table.
    free = [
        at
        for at in sheet.free
        if (name := named.get(fold(sheet.headers[at]))) is None or name in ROLES.keys() - chosen
    ]
    claims = _claims(sheet, table, free, skip={*chosen, *positions})
    for column in (column for column in table.columns if column.name not in positions):
        found = claims.get(column.name, [])
        if column.name in chosen:
            found = [at for at in sheet.free if named.get(fold(sheet.headers[at])) == column.name]
        elif column.name == "year" and not found and sheet.roles[0] == "year" and 0 in free:
            found = [0]  # a first column of years with no header
        if len(found) == 1:
            positions[column.name] = found[0]
        elif found or column.name in {*table.needed, *chosen} - {"stage"}:
            problems.append(_mismatch(sheet, column, found))
    unclaimed = [at for at in free if at not in positions.values()]
    for name, position in _errors(sheet, table, positions, unclaimed):
        positions.setdefault(name, position)
    return positions, problems


def _claims(sheet: Shaped, table: Table, free: list[int], skip: set[str]) -> dict[str, list[int]]:
    """Give each header to the column it names best, and keep each column's best headers."""
    ranked: dict[str, list[tuple[tuple[bool, int], int]]] = {}
    for position in free:
        ranks = [(match_rank(sheet.headers[position], c), c) for c in table.columns]
        matches = [(rank, column) for rank, column in ranks if rank and column.name not in skip]
        if matches:
            (tier, _stripped), column = min(matches, key=lambda match: match[0])
            # Pacific data sets name the population in a text column called "stock".
            misfit = column.numeric and not sheet.holds_numbers(position)
            ranked.setdefault(column.name, []).append(((misfit, tier), position))
    return {
        name: [position for rank, position in found if rank == min(found)[0]]
        for name, found in ranked.items()
    }


def _errors(
    sheet: Shaped, table: Table, positions: Mapping[str, int], unclaimed: list[int]
) -> Iterator[tuple[str, int]]:
    """Columns of uncertainty, such as `CV` or `Lower 90%`, and our names for them."""
    pair = {name: positions[name] for name in ("stock", "recruits") if name in positions}
    for position in unclaimed:
        meaning = meaning_of(sheet.headers[position])
        statistic, is_bare = statistic_column(meaning), not meaning.series.understood
        if table.name == "estimates" and meaning.understood and meaning.is_spread and is_bare:
            if statistic in with_errors(table).names:
                yield statistic, position
        elif table.name == "stock_recruitment" and statistic in ("cv", "se"):
            rest = {word for word in header_words(sheet.headers[position]) if not _is_error(word)}
            for name, at in pair.items():
                own = {*header_words(sheet.headers[at]), *words(name)}
                if rest <= own if rest else at == position - 1:
                    yield f"{name}_{statistic}", position


def _is_error(word: str) -> bool:
    return word in ("%", "cv", "se", "sd", "standard", "error", "erreur", "type", "ecart")


def _mismatch(sheet: Shaped, column: Column, found: list[int]) -> Problem:
    if found:
        text = _(
            "Several columns could be “{name}”: {headers}.",
            name=column.name,
            headers=listed(sheet.headers[position] for position in found),
        )
    else:
        text = _(
            "No column is “{name}” (“{french}” in French). The headers are: {headers}.",
            name=column.name,
            french=column.french,
            headers=listed(filter(None, sheet.headers), 30),
        )
    return sheet.problem(text, sheet.header_row, next(iter(found), None), "columns")


def implied_stage(sheet: Shaped, table: Table, options: ReadOptions) -> str | None:
    """The stage that the user gave, or the only one in the name of the sheet or file."""
    choices = table.column("stage").choices
    if options.stage:
        return options.stage if options.stage in choices else None
    present = set(words(sheet.name))
    named = [
        s for s, others in choices.items() if any(set(words(n)) <= present for n in (s, *others))
    ]
    return named[0] if len(named) == 1 else None


def _densities(sheet: Shaped, table: Table, positions: Mapping[str, int]) -> Iterator[Problem]:
    for name, position in positions.items():
        if is_unwanted_density(sheet.headers[position], table.column(name)):
            text = _("This column is a density, but “{name}” is a total. Convert it.", name=name)
            yield sheet.problem(text, None, position)


def _pair_units(headers: Mapping[str, str]) -> dict[str, str]:
    """What headers such as `Stock (eggs/m²)` say about every row."""
    units = {}
    stock, recruits = (replace(meaning_of(headers[x]), number="") for x in ("stock", "recruits"))
    if stock == meaning_of("spawners"):
        units["stock_unit"] = "spawners"
        if recruits == meaning_of("adults") or is_one_of(headers["recruits"], "recruits, recrues"):
            units["recruits_unit"] = "adults"
    for name, stages in (("stock", ("eggs",)), ("recruits", ("parr", "smolts"))):
        meaning, found = meaning_of(headers[name]), header_words(headers[name])
        per_m2 = {"per", "m2"} <= {*found} and "100" not in found and not meaning.multiple
        if per_m2 and meaning.stage in stages:
            units[f"{name}_unit"] = f"{meaning.stage}_per_m2"
    return {name: unit for name, unit in units.items() if name not in headers}
