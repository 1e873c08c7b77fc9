"""The levers of a zoned river, and the releases that they call for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from salmon_core.language import _, whole
from salmon_core.lifecycle.fishing import fishing_levers
from salmon_core.lifecycle.levers import MAX_STOCKING, Lever, Scenario
from salmon_core.lifecycle.shared_levers import (
    dam_lever,
    fry_lever,
    habitat_levers,
    round_number,
    starting_lever,
    success_lever,
    survival_levers,
    waiting_lever,
)
from salmon_core.lifecycle.summers import summer_levers
from salmon_core.lifecycle.weighing.costs import price_levers
from salmon_core.lifecycle.zoned.beliefs import parr_to
from salmon_core.lifecycle.zoned.draws import Releases, StartingPoint
from salmon_core.lifecycle.zoned.evidence import (
    barrier_caution,
    barrier_is_unmeasured,
    best_return_rate,
    stocking_caution,
    stocking_is_unmeasured,
)

STAGES = ("fry", "eggs", "smolts")
_MOST_FRY_PER_M2 = 2.0
# Starting values for the user's own assumptions: the order of magnitude found in other rivers.
_ASSUMED = {"fry": 0.2, "eggs": 0.02, "smolts": 0.005}


def is_stocked(start: StartingPoint) -> bool:
    recent = start.recent
    return bool(recent.fry.sum() + recent.eggs.sum() + recent.smolts)


def main_dam(start: StartingPoint) -> str:
    return start.network.main_dam if start.network.barriers else ""


def zoned_levers(start: StartingPoint) -> list[Lever]:
    return [
        _stocking(start),
        _passage(start),
        *(x for x in _barriers(start) if x.section == "main"),
        *_survival(start),
        *fishing_levers(start.today.fishing),
        *habitat_levers(
            dict(zip(start.network.zones, start.area, strict=True)), start.last_year, start.has_area
        ),
        *summer_levers(start.hot_summer_loss is not None),
        *_releases(start),
        *(x for x in _barriers(start) if x.section != "main"),
        *_timing(start),
        *_assumptions(start),
        success_lever(),
        *price_levers(STAGES, start.network.barrier_names or [""], main_dam(start), start.prices),
    ]


def planned_releases(start: StartingPoint, values: Scenario) -> Releases:
    recent, share = start.recent, values["stocking"]
    if is_stocked(start):
        planned = Releases(
            share * recent.fry,
            recent.fry_share,
            share * recent.eggs,
            share * recent.smolts,
            share * recent.broodstock,
        )
    else:
        planned = replace(recent, fry=share * start.area / start.area.sum())

    def by_zone(stage: str) -> np.ndarray:
        spread = values[stage] * start.area / start.area.sum() if stage in values else None
        usual = zip(
            start.network.zones, getattr(planned, stage) if spread is None else spread, strict=True
        )
        return np.array([values.get(zone_key(stage, zone), number) for zone, number in usual])

    smolts = values.get("smolts", planned.smolts)
    return replace(planned, fry=by_zone("fry"), eggs=by_zone("eggs"), smolts=smolts)


def zone_key(stage: str, zone: str) -> str:
    return f"{stage}:{zone}" if zone else stage


def _assumes(start: StartingPoint, *stages: str) -> tuple[str, ...]:
    """Outside the study's case, a stage that was never stocked has a prior instead."""
    unknown = (stage for stage in stages if stage not in start.known_stages)
    return tuple(f"{stage}_survival" for stage in unknown if start.study_priors)


def _by_zone(start: StartingPoint, stage: str) -> tuple[str, ...]:
    """The levers that set a stage's releases in numbers."""
    zones = (zone for zone, area in zip(start.network.zones, start.area, strict=True) if area)
    return ("smolts",) if stage == "smolts" else tuple(zone_key(stage, zone) for zone in zones)


def _stocking(start: StartingPoint) -> Lever:
    if not is_stocked(start):
        text = _("This river has no recent stocking, so give a number of fry a year.")
        most = round_number(_MOST_FRY_PER_M2 * start.area.sum())
        return fry_lever(
            most,
            start.area.sum(),
            help=text,
            assumes=_assumes(start, "fry"),
            caution=stocking_caution(start, "fry"),
            unmeasured=stocking_is_unmeasured(start, "fry"),
            overruled_by=_by_zone(start, "fry"),
        )
    recent = start.recent
    amounts = {"fry": recent.fry.sum(), "eggs": recent.eggs.sum(), "smolts": recent.smolts}
    text = _(
        "Share of the recent level: {fry} fry, {eggs:# egg|# eggs} and {smolts:# smolt|# smolts} "
        "a year. 0% stops it.",
        **{stage: whole(amount) for stage, amount in amounts.items()},
    )
    stages = [stage for stage, amount in amounts.items() if amount]
    return Lever(
        "stocking",
        _("Restocking"),
        high=MAX_STOCKING,
        default=1,
        help=text,
        assumes=_assumes(start, *stages),
        caution=stocking_caution(start, *stages),
        unmeasured=stocking_is_unmeasured(start, *stages),
        overruled_by=tuple(key for stage in stages for key in _by_zone(start, stage)),
        phrase=_("Stocking at {value} of its recent level"),
        moves=((_("Stop stocking"), 0), (_("Double the stocking"), MAX_STOCKING)),
    )


def _passage(start: StartingPoint) -> Lever:
    if start.network.barriers:
        return _dam(start, start.network.main_dam, "passage")
    blocked = _(
        "No barrier of this river has data. Removing one needs your own assumption; a dam with "
        "good fishways kills about 10% of smolts (NOAA)."
    )
    assumes = ("habitat_gain", "smolt_loss")
    return Lever(
        "passage",
        _("Dam removal"),
        default=0,
        assumes=assumes,
        blocked=blocked,
        moves=((_("Dam removed"), 1),),
    )


def _survival(start: StartingPoint) -> list[Lever]:
    recovery, change = survival_levers(start.decline)
    blocked = _(
        "The data show no decline in survival to recover. A gain needs your own assumption."
    )
    if not start.decline.exists:
        recovery = replace(recovery, assumes=("survival_gain",), blocked=blocked)
    return [recovery, change]


def _releases(start: StartingPoint) -> Iterator[Lever]:
    text = _("A number a year, in place of the share of the recent level.")
    titles = {"fry": _("Fry"), "eggs": _("Eggs"), "smolts": _("Smolts")}
    whole_river = {"": start.area.sum()}
    places = (whole_river | dict(zip(start.network.zones, start.area, strict=True))).items()
    for stage, title in titles.items():
        for zone, area in places if stage != "smolts" else [("", start.area.sum() / 4)]:
            if area:
                yield Lever(
                    zone_key(stage, zone),
                    f"{title} · {zone}" if zone else title,
                    kind="count",
                    high=round_number(_MOST_FRY_PER_M2 * area),
                    default=None,
                    section="stocking",
                    help=text,
                    assumes=_assumes(start, stage),
                    caution=stocking_caution(start, stage),
                    unmeasured=stocking_is_unmeasured(start, stage),
                )


def _dam(start: StartingPoint, name: str, key: str) -> Lever:
    return dam_lever(
        key,
        name,
        help=_("Share of the dam's effect removed, upstream and downstream. 100% removes the dam."),
        caution=barrier_caution(start, name),
        unmeasured=barrier_is_unmeasured(start, name),
        overruled_by=(f"upstream:{name}", f"downstream:{name}"),
    )


def _barriers(start: StartingPoint) -> Iterator[Lever]:
    for name in start.network.barrier_names:
        both = _dam(start, name, f"passage:{name}")
        is_main = name == start.network.main_dam
        yield replace(both, section="passage", default=None, same_as="passage") if is_main else both
        for key, title, way in (
            ("upstream", _("{dam}, upstream", dam=name), "upstream_passage"),
            ("downstream", _("{dam}, downstream", dam=name), "smolt_loss"),
        ):
            yield Lever(
                f"{key}:{name}",
                title,
                default=None,
                section="passage",
                caution=barrier_caution(start, name, [way]),
                unmeasured=both.unmeasured,
            )


def _timing(start: StartingPoint) -> Iterator[Lever]:
    for key, title in (
        ("stocking_from", _("Stocking changes from")),
        ("passage_from", _("Passage changes from")),
        ("survival_from", _("Survival recovers from")),
    ):
        yield starting_lever(key, title, start.last_year)
    yield waiting_lever(start.last_year)
    for name in start.network.barrier_names if len(start.network.barriers) > 1 else ():
        title = _("{dam} changes from", dam=name)
        yield replace(starting_lever(f"passage_from:{name}", title, start.last_year), default=None)


def _assumptions(start: StartingPoint) -> Iterator[Lever]:
    titles = {
        "fry": _("Survival of stocked fry, uncrowded"),
        "eggs": _("Survival of stocked eggs"),
        "smolts": _("Return rate of stocked smolts"),
    }
    for stage in (stage for stage in titles if stage not in start.known_stages):
        default = _assumed_survival(start)[stage] if start.study_priors else None
        yield Lever(f"{stage}_survival", titles[stage], default=default, section="assumption")
    if not start.study_priors:
        text = _(
            "Adults from other rivers. With none, a river that has lost its salmon stays empty."
        )
        yield Lever(
            "strays",
            _("Strays a year"),
            kind="count",
            high=100,
            default=0,
            section="assumption",
            help=text,
        )
    if not start.network.barriers:
        yield Lever(
            "habitat_gain",
            _("Habitat gained without the dam"),
            high=5,
            default=0,
            section="assumption",
        )
        yield Lever(
            "smolt_loss",
            _("Smolts lost at the dam today"),
            high=0.9,
            default=0,
            section="assumption",
        )
    if not start.decline.exists:
        yield Lever(
            "survival_gain",
            _("Survival at full recovery"),
            kind="factor",
            low=1,
            high=10,
            default=1,
            section="assumption",
        )


def _assumed_survival(start: StartingPoint) -> dict[str, float]:
    """The usual figures, moved where they would make a stage worth more than a later one."""
    parameters, known = start.parameters, start.known_stages
    to_juvenile = parr_to(start.juvenile_stage)
    fry, per_juvenile = _ASSUMED["fry"] * to_juvenile, best_return_rate(start)
    if "fry" in known:
        fry = float(parameters.fry_slope.mean())
    elif "eggs" in known:
        fry = max(fry, float(parameters.egg_survival.mean()))
    elif "smolts" in known:
        fry = min(fry, float(parameters.smolt_return.mean()) / per_juvenile)
    found = {
        "fry": fry,
        "eggs": min(_ASSUMED["eggs"] * to_juvenile, fry * _ASSUMED["eggs"] / _ASSUMED["fry"]),
        "smolts": max(_ASSUMED["smolts"], fry * per_juvenile),
    }
    return {stage: float(f"{share:.2g}") for stage, share in found.items()}
