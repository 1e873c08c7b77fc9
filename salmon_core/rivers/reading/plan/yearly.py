"""Reading a sheet by what its headers mean: each series goes to the table that it belongs in."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from salmon_core.language import _, whole
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.plan.context import in_context, listed_under
from salmon_core.rivers.reading.plan.parts import AGES, SUMMED_COLUMNS, Part, Plan
from salmon_core.rivers.reading.plan.series import Found, find_series
from salmon_core.rivers.reading.plan.targets import NoPlace, Target, target_of
from salmon_core.rivers.reading.plan.tidy import stated_level
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.reading.table.shaped import YEAR_ROLES, Shaped
from salmon_core.rivers.schema.dated import DATED
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.vocabulary import SEA_AGES, STAGES

_SEA_WINTERS = {"1SW": 1, "MSW": 2, "2SW": 2, "3SW": 3, "4SW": 4}


def yearly_plan(sheet: Shaped, options: ReadOptions) -> Plan:
    found, labels = find_series(sheet, options)
    found, notes, problems = in_context(sheet, found, options)
    year_role, question = listed_under(sheet, found, options)
    year = sheet.find(*YEAR_ROLES)
    taken = {series.position for series in found}
    places = [at for at in sheet.free if sheet.roles[at] in ("zone", "site") and at not in taken]
    place = next((at for at in places if len(sheet.sample(at)) > 1), next(iter(places), None))
    parts, left_out = [], {}
    for series in found:
        try:
            going_down = _comes_off(sheet, series, options, problems)
            target = target_of(
                replace(series.meaning, direction="up") if going_down else series.meaning
            )
            shift = _shift(series, target, year_role)
            keys = _keys(sheet, target, year, place)
        except NoPlace as reason:
            left_out[series] = str(reason)
            continue
        positions = {**keys, target.column: series.position}
        multiples = {target.column: target.multiple}
        parts.append(
            Part(target.table, positions, target.constants, multiples, target.column,
                 series.labels, series.rows, _piece(sheet, series, target, options), shift,
                 int(series.meaning.month or 0), going_down)
        )  # fmt: skip
    parts = sorted(_with_totals(list(_with_levels(sheet, parts, problems))), key=_order)
    if not parts:
        return Plan(left_out={series.position: why for series, why in left_out.items()})
    used = {*labels, *(at for part in parts for at in part.positions.values())}
    if any(part.shift for part in parts):
        text = _(
            "Adults are listed under their smolt year. They are moved to their year of return: "
            "one year later for 1SW, and two for MSW."
        )
        notes.append(sheet.problem(text))
    notes += _rows_left_out(sheet, left_out, used)
    reasons = {
        series.position: why for series, why in left_out.items() if series.position not in used
    }
    return Plan(
        tuple(parts),
        frozenset(used),
        reasons,
        tuple(notes),
        (*problems, *question),
        year_role == "brood_year",
    )


def _comes_off(
    sheet: Shaped, series: Found, options: ReadOptions, questions: list[Problem]
) -> bool:
    """Adults going down may have fallen back, or may be kelts. Only the user knows."""
    meaning, fish = series.meaning, sheet.rough_numbers(series.position)
    if meaning.direction != "down" or meaning.stage not in ("", "adults") or meaning.unknown:
        return False
    if options.net is None and (
        total := np.nansum(abs(fish if series.rows is None else fish[series.rows]))
    ):
        text = _("{count:# fish is|# fish are} counted going down.", count=whole(total))
        questions.append(sheet.problem(text, position=series.position, asks="net"))
    return bool(options.net)


def _piece(sheet: Shaped, series: Found, target: Target, options: ReadOptions) -> str:
    """Columns that the user gave one name add up, as do kinds of net."""
    header = sheet.headers[series.position]
    is_one_of_several = len(options.headers_of(options.chosen.get(fold(header), ""))) > 1
    own = (
        header if is_one_of_several else f"{series.labels} {header}" if series.meaning.gear else ""
    )
    return f"{target.piece} {own}".strip()


def _shift(series: Found, target: Target, year_role: str) -> int:
    """Years from the row's year to that of the count, which must be a single one."""
    meaning, name = series.meaning, target.table.name
    stage = target.constants.get("stage", "adults")
    own = {
        "smolt_year": ("smolts",),
        "parr_year": ("parr", "fry"),
        "brood_year": ("spawners", "eggs"),
    }
    if year_role == "year" or name in ("habitat", "settings", "limits") or stage in own[year_role]:
        return 0
    if year_role == "brood_year" and (target.table is AGES or name == "redds"):
        return 0
    if year_role == "smolt_year" and meaning.group in _SEA_WINTERS:
        return _SEA_WINTERS[meaning.group]
    raise NoPlace(_("These fish are listed by cohort, and Salar needs the year of their count."))


def _keys(sheet: Shaped, target: Target, year: int | None, place: int | None) -> dict[str, int]:
    several = place is not None and len(sheet.sample(place)) > 1
    if target.table.name == "settings":
        if several:
            raise NoPlace(_("This describes a place, not the whole river."))
        return {}
    if year is None:
        raise NoPlace(_("No column gives the year."))
    if target.table is DATED and not sheet.is_dated:
        raise NoPlace(
            _("This is kept by date, or as a year's “Summer temperature” or “Summer flow”.")
        )
    keys, names = {"year": year}, target.table.names
    if "piece" in sheet.named and target.column in SUMMED_COLUMNS:
        keys["piece"] = sheet.named["piece"]
    if place is None:
        return keys
    is_zone = sheet.roles[place] == "zone"
    if target.table.name == "fishery":  # the catches of a river's beats add up
        is_part = several or sheet.is_dated  # another beat's file may follow
        return ({"piece": place} if is_part and target.column in SUMMED_COLUMNS else {}) | keys
    if (
        (is_zone or target.table.name == "redds")
        and "zone" in names
        and (several or target.table.name != "estimates")
    ):
        return keys | {"zone": place}
    return keys | ({"place": place} if "place" in names else {})


def _with_levels(sheet: Shaped, parts: list[Part], problems: list[Problem]) -> Iterator[Part]:
    for part in parts:
        uppers = [p for p in parts if p.value == "upper" and p.constants == part.constants]
        if part.value == "lower" and uppers:
            ends = part.positions["lower"], uppers[0].positions["upper"]
            level, wrong = stated_level(sheet, *ends, (part.labels, uppers[0].labels))
            problems += wrong
            part = replace(part, constants={**part.constants, **level})
        yield part


def _with_totals(parts: list[Part]) -> Iterator[Part]:
    """Analyses read the whole river's fish: both sexes, wild and stocked."""
    for part in parts:
        if part.table.name != "estimates":
            yield part
            continue
        whole = {
            name: value for name, value in part.constants.items() if name in ("stage", "group")
        }
        kin = [
            other.constants
            for other in parts
            if other.value == "median"
            and all(other.constants.get(n) == whole.get(n) for n in ("stage", "group"))
        ]
        origins, sexes = ({other.get(name, "") for other in kin} for name in ("origin", "sex"))
        if origins == {"wild"}:  # with no stocked fish beside them, they are all the fish
            part = replace(
                part, constants={n: v for n, v in part.constants.items() if n != "origin"}
            )
        yield part
        is_split = origins == {"wild", "stocked"} or sexes == {"male", "female"}
        is_whole = origins != {"stocked"} and sexes in ({""}, {"male", "female"})
        if (
            part.value == "median"
            and is_split
            and is_whole
            and not (len(origins) > 1 and "" in origins)
        ):
            names = (part.piece, part.constants.get("origin"), part.constants.get("sex"))
            yield replace(part, constants=whole, piece=" ".join(filter(None, names)))


def _order(part: Part) -> tuple[bool, int, int]:
    if part.table.name != "estimates":
        return True, 0, 0
    group = part.constants.get("group", "all")
    return False, list(STAGES).index(part.constants["stage"]), list(SEA_AGES).index(group)


def _rows_left_out(sheet: Shaped, left_out: dict[Found, str], used: set[int]) -> Iterator[Problem]:
    labels: dict[tuple[int, str], list[str]] = {}
    for series, why in left_out.items():
        if series.position in used:
            labels.setdefault((series.position, why), []).append(series.labels)
    for (position, why), texts in labels.items():
        text = _("The rows of {labels} are left out.", labels=listed(texts))
        yield sheet.problem(f"{text} {why}", position=position)
