"""Where the numbers under a header belong, given what the header means."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from salmon_core.language import N_, _
from salmon_core.rivers.reading.plan.parts import AGES, SUMMED_COLUMNS, with_errors
from salmon_core.rivers.reading.problems import listed
from salmon_core.rivers.reading.words.meanings import Meaning, statistic_column
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import DATED, WATER
from salmon_core.rivers.schema.spec import Table
from salmon_core.rivers.schema.vocabulary import SEA_AGE_OF, SEA_AGES

ROD = {"catch": "rod_total", "rod": "rod_total", "kept": "kept", "released": "released"}
SETTINGS = ("latitude", "longitude", "wetted_area_m2", "region")
JUVENILE = ("eggs", "unfed_fry", "fry", "parr", "smolts")
_NOT_FISH = {
    "rate": N_("Shares and rates are not numbers of fish."),
    "index": N_("An index is not a number of fish. Give it by station, as “index_5min”."),
    "density": N_("This is a density, and Salar needs the river's total."),
    "weight": N_("A weight is not a number of fish."),
    "kg": N_("A weight is not a number of fish."),
}
_LIMIT_UNITS = {
    ("eggs", "", ""): "eggs", ("spawners", "", ""): "spawners", ("", "kg", "female"): "female_kg",
}  # fmt: skip
_RATE_ENDS = {"median": "", "lower": "_low", "min": "_low", "upper": "_high", "max": "_high"}


class NoPlace(Exception):
    """Why these numbers are left out."""


@dataclass(frozen=True)
class Target:
    table: Table
    column: str
    constants: Mapping[str, str] = field(default_factory=dict)
    piece: str = ""
    multiple: float = 1.0


def target_of(meaning: Meaning) -> Target:
    if meaning.unknown:
        raise NoPlace(_("Salar does not understand “{words}” here.", words=listed(meaning.unknown)))
    finders = (
        _by_nets,
        _water,
        _share_released,
        _catch_rate,
        _efficiency,
        _catch_by_weight,
        _about_the_river,
        _by_age,
    )
    target = next(filter(None, (find(meaning) for find in finders)), None) or _fish(meaning)
    # What the table cannot tell apart is added up.
    facets = {"group": meaning.group, "sex": meaning.sex, "origin": meaning.origin}
    if target.table.name == "limits":  # its unit says it all
        facets["sex"] = ""
    pieces = [value for name, value in facets.items() if name not in target.table.names]
    known = target.table.column("group").choices if "group" in target.table.names else SEA_AGES
    if meaning.group and meaning.group not in known:
        facets["group"], pieces = SEA_AGE_OF.get(meaning.group, "MSW"), [*pieces, meaning.group]
    piece = " ".join(filter(None, (*pieces, target.piece)))
    if (piece or meaning.month) and target.column not in SUMMED_COLUMNS:
        raise NoPlace(_("Salar has no place for these numbers."))
    constants = {
        name: value for name, value in facets.items() if value and name in target.table.names
    }
    multiple = target.multiple * float(meaning.multiple or 1)
    return replace(
        target, constants={**constants, **target.constants}, piece=piece, multiple=multiple
    )


def _per_cent(meaning: Meaning) -> float:
    return 0.01 if meaning.percent else 1.0


def _by_nets(meaning: Meaning) -> Target | None:
    if not meaning.gear:
        return None
    _refuse_what_is_no_fish(meaning)
    if meaning.measure not in ("", "catch", "kept") or meaning.stage not in ("", "adults"):
        raise NoPlace(_("Of a net catch, Salar keeps the adults that were killed."))
    return Target(TABLES["counts"], "fish", {"stage": "adults", "event": "catch_below"})


def _water(meaning: Meaning) -> Target | None:
    if meaning.measure not in WATER and not meaning.summer:
        return None
    if (
        replace(meaning, measure="", summer="", number="").understood
        or meaning.measure not in WATER
    ):
        raise NoPlace(_("Salar has no place for these numbers."))
    if meaning.summer:
        return Target(TABLES["covariates"], "value", {"variable": f"summer_{meaning.measure}"})
    return Target(DATED, "value", {"measure": meaning.measure})


def _share_released(meaning: Meaning) -> Target | None:
    is_share = meaning.percent or meaning.form == "rate"
    if (
        meaning.measure == "released"
        and is_share
        and not (meaning.is_spread or meaning.stage in JUVENILE)
    ):
        return Target(with_errors(TABLES["fishery"]), "released_share", multiple=_per_cent(meaning))
    return None


def _refuse_what_is_no_fish(meaning: Meaning) -> None:
    if meaning.form or (meaning.percent and meaning.statistic != "cv") or meaning.area_unit:
        raise NoPlace(_(_NOT_FISH[meaning.form or ("rate" if meaning.percent else "density")]))


def _catch_rate(meaning: Meaning) -> Target | None:
    is_rate = meaning.measure in ("catch", "rod") and meaning.form == "rate"
    end = _RATE_ENDS.get(statistic_column(meaning))
    if (is_rate or meaning.measure == "exploitation") and end is not None and not meaning.age:
        return Target(TABLES["fishery"], f"catch_rate{end}", multiple=_per_cent(meaning))
    return None


def _efficiency(meaning: Meaning) -> Target | None:
    end = _RATE_ENDS.get(statistic_column(meaning))
    if meaning.measure != "efficiency" or end is None or meaning.stage in JUVENILE:
        return None
    about = {"stage": "adults", "event": "spawned" if meaning.stage == "spawners" else "passed"}
    return Target(TABLES["counts"], f"efficiency{end}", about, multiple=_per_cent(meaning))


def _catch_by_weight(meaning: Meaning) -> Target | None:
    is_total = not (meaning.is_spread or meaning.percent or meaning.age or meaning.area_unit)
    if meaning.form == "kg" and meaning.measure in ROD and meaning.stage in ("", "adults"):
        return Target(TABLES["fishery"], f"{ROD[meaning.measure]}_kg") if is_total else None
    return None


def _about_the_river(meaning: Meaning) -> Target | None:
    plain = replace(meaning, measure="", number="", multiple="", area_unit="") == Meaning()
    size = float(meaning.area_unit or 1)
    if meaning.measure in SETTINGS and plain:
        return Target(TABLES["settings"], "value", {"setting": meaning.measure}, multiple=size)
    if meaning.measure == "area" and plain:
        return Target(TABLES["habitat"], "area_m2", multiple=size)
    if meaning.measure in ("redds", "rod_days") and (
        plain or not replace(meaning, month="", measure="", number="").understood
    ):
        return Target(TABLES["redds" if meaning.measure == "redds" else "fishery"], meaning.measure)
    if meaning.measure == "limit":
        unit = _LIMIT_UNITS.get((meaning.stage, meaning.form, meaning.sex))
        if not unit or meaning.percent or meaning.is_spread or meaning.group:
            raise NoPlace(_("A limit must say that it is in eggs, spawners or kg of females."))
        return Target(TABLES["limits"], f"limit_{unit}")
    return None


def _by_age(meaning: Meaning) -> Target | None:
    if not meaning.age or meaning.measure or meaning.direction:
        return None
    others = replace(meaning, age="", stage="", percent="", form="", number="", multiple="")
    if meaning.stage not in ("", "adults") or meaning.form not in ("", "rate") or others.understood:
        raise NoPlace(_("Ages are read only for all the returning adults."))
    column = "share" if meaning.percent or meaning.form else "fish"
    return Target(AGES, column, {"age": meaning.age}, multiple=_per_cent(meaning))


def _fish(meaning: Meaning) -> Target:
    statistic = statistic_column(meaning)
    _refuse_what_is_no_fish(meaning)
    stage = meaning.stage or ("parr" if meaning.young else "adults")
    if (meaning.group and stage in JUVENILE) or (
        meaning.young == "0+" and stage not in ("fry", "parr")
    ):
        raise NoPlace(_("Salar has no place for these numbers."))
    if meaning.measure == "stocked" or (meaning.measure == "released" and stage in JUVENILE):
        if stage in JUVENILE and not meaning.is_spread:
            return Target(TABLES["stocking"], "released", {"stage": stage}, meaning.young)
        raise NoPlace(_("Say which young stage was stocked, as in “Fry stocked”."))
    if meaning.young == "older":
        raise NoPlace(_("Salar keeps parr aged 0+, and smolts of all ages together."))
    if not meaning.measure and not (meaning.direction and stage == "adults"):
        table = with_errors(TABLES["estimates"])
        if statistic not in table.names or stage == "unfed_fry":
            raise NoPlace(_("Salar has no place for these numbers."))
        stage = "parr" if stage == "fry" else stage
        return Target(table, statistic, {"stage": stage}, multiple=_per_cent(meaning))
    if meaning.measure == "seen" and stage == "spawners" and not meaning.is_spread:
        return Target(TABLES["counts"], "fish", {"stage": "adults", "event": "spawned"})
    if (
        meaning.measure == "broodstock"
        and stage in ("adults", "spawners")
        and not meaning.is_spread
    ):
        return Target(TABLES["counts"], "fish", {"stage": "adults", "event": "broodstock"})
    if meaning.is_spread or stage not in ("adults", "smolts"):
        raise NoPlace(_("Salar has no place for these numbers."))
    return _handled(meaning, stage)


def _handled(meaning: Meaning, stage: str) -> Target:
    """Fish that were caught or seen, which are only a part of the run."""
    if meaning.direction == ("down" if stage == "adults" else "up"):
        raise NoPlace(_("Only adults going upstream and smolts going downstream are counted."))
    constants, piece = {}, meaning.age
    if "." in meaning.age:
        constants["group"] = "1SW" if meaning.age.endswith(".1") else "MSW"
    if meaning.measure in ROD and stage == "adults":
        return Target(TABLES["fishery"], ROD[meaning.measure], constants, piece)
    constants["stage"] = stage
    if meaning.measure in ("trap", "catch"):
        return Target(TABLES["trapping"], "captured", constants, piece)
    if meaning.measure in ("counter", ""):
        return Target(TABLES["counts"], "fish", {**constants, "event": "passed"}, piece)
    raise NoPlace(_("Salar has no place for these numbers."))
