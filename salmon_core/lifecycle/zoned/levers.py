"""The levers of a zoned river, and the releases that they call for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from salmon_core.language import _, whole
from salmon_core.lifecycle.fishing import fishing_levers
from salmon_core.lifecycle.hatchery import success_lever
from salmon_core.lifecycle.levers import MAX_STOCKING, Lever, Scenario, removal, stocking_moves
from salmon_core.lifecycle.survival import survival_levers
from salmon_core.lifecycle.trajectories import MAX_YEARS
from salmon_core.lifecycle.weighing.costs import price_levers, with_prices
from salmon_core.lifecycle.zoned.beliefs import PARR_TO_SMOLT
from salmon_core.lifecycle.zoned.draws import Releases, StartingPoint
from salmon_core.lifecycle.zoned.evidence import (
    barrier_caution,
    barrier_is_unmeasured,
    best_return_rate,
    stocking_caution,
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
        *fishing_levers(start.today.fishing),
        *_survival(start),
        *_releases(start),
        *_barriers(start),
        *_timing(start),
        *_assumptions(start),
        success_lever(),
        *with_prices(
            price_levers(STAGES, start.network.barrier_names or [""], main_dam(start)), start.prices
        ),
    ]


def planned_releases(start: StartingPoint, values: Scenario) -> Releases:
    recent, share = start.recent, values["stocking"]
    if is_stocked(start):
        planned = Releases(
            share * recent.fry, recent.fry_share, share * recent.eggs, share * recent.smolts,
            share * recent.broodstock,
        )  # fmt: skip
    else:
        planned = replace(recent, fry=share * start.area / start.area.sum())

    def by_zone(stage: str) -> np.ndarray:
        usual = zip(start.network.zones, getattr(planned, stage), strict=True)
        return np.array([values.get(zone_key(stage, zone), number) for zone, number in usual])

    smolts = values.get("smolts", planned.smolts)
    return replace(planned, fry=by_zone("fry"), eggs=by_zone("eggs"), smolts=smolts)


def zone_key(stage: str, zone: str) -> str:
    return f"{stage}:{zone}" if zone else stage


def _assumes(start: StartingPoint, *stages: str) -> tuple[str, ...]:
    return tuple(f"{stage}_survival" for stage in stages if stage not in start.known_stages)


def _round_number(value: float) -> float:
    return float(f"{value:.1g}")


def _stocking(start: StartingPoint) -> Lever:
    if not is_stocked(start):
        text = _("This river has no recent stocking, so give a number of fry a year.")
        most = _round_number(_MOST_FRY_PER_M2 * start.area.sum())
        return Lever(
            "stocking",
            _("Fry stocked"),
            "count",
            0,
            most,
            0,
            help=text,
            assumes=_assumes(start, "fry"),
            caution=stocking_caution(start, "fry"),
            phrase=_("{value} fry a year"),
            moves=stocking_moves(_round_number(start.area.sum())),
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
        "stocking", _("Restocking"), "share", 0, MAX_STOCKING, 1, help=text,
        assumes=_assumes(start, *stages), caution=stocking_caution(start, *stages),
        phrase=_("Stocking at {value} of its recent level"),
        moves=((_("Stop stocking"), 0), (_("Double the stocking"), MAX_STOCKING)),
    )  # fmt: skip


def _passage(start: StartingPoint) -> Lever:
    text = _("Share of the dam's effect removed, upstream and downstream. 100% removes the dam.")
    if start.network.barriers:
        return Lever(
            "passage",
            _("Dam removal: {dam}", dam=start.network.main_dam),
            "share",
            0,
            1,
            0,
            help=text,
            caution=barrier_caution(start, start.network.main_dam),
            moves=removal(start.network.main_dam),
            unmeasured=barrier_is_unmeasured(start, start.network.main_dam),
        )
    blocked = _(
        "No barrier of this river has data. Removing one needs your own assumption; a dam with "
        "good fishways kills about 10% of smolts (NOAA)."
    )
    assumes = ("habitat_gain", "smolt_loss")
    return Lever(
        "passage", _("Dam removal"), "share", 0, 1, 0, help=text, assumes=assumes, blocked=blocked,
        moves=((_("Dam removed"), 1),),
    )  # fmt: skip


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
    places = list(zip(start.network.zones, start.area, strict=True))
    for stage, title in titles.items():
        for zone, area in places if stage != "smolts" else [("", start.area.sum() / 4)]:
            if area:
                yield Lever(
                    zone_key(stage, zone), f"{title} · {zone}" if zone else title, "count", 0,
                    _round_number(_MOST_FRY_PER_M2 * area), None, "stocking", text,
                    _assumes(start, stage), caution=stocking_caution(start, stage),
                )  # fmt: skip


def _barriers(start: StartingPoint) -> Iterator[Lever]:
    for name in start.network.barrier_names:
        for key, title, ways in (
            ("passage", _("{dam}, both ways", dam=name), ("upstream_passage", "smolt_loss")),
            ("upstream", _("{dam}, upstream", dam=name), ("upstream_passage",)),
            ("downstream", _("{dam}, downstream", dam=name), ("smolt_loss",)),
        ):
            caution = barrier_caution(start, name, ways)
            moves = removal(name) if key == "passage" else ()
            yield Lever(
                f"{key}:{name}",
                title,
                "share",
                0,
                1,
                None,
                "passage",
                caution=caution,
                moves=moves,
                unmeasured=barrier_is_unmeasured(start, name),
            )


def _timing(start: StartingPoint) -> Iterator[Lever]:
    first, last = start.last_year + 1, start.last_year + MAX_YEARS
    for key, title in (
        ("stocking_from", _("Stocking changes from")),
        ("passage_from", _("Passage changes from")),
        ("survival_from", _("Survival recovers from")),
    ):
        yield Lever(key, title, "year", first, last, first, "timing")
    for name in start.network.barrier_names if len(start.network.barriers) > 1 else ():
        title = _("{dam} changes from", dam=name)
        yield Lever(f"passage_from:{name}", title, "year", first, last, None, "timing")


def _assumptions(start: StartingPoint) -> Iterator[Lever]:
    titles = {
        "fry": _("Survival of stocked fry, uncrowded"),
        "eggs": _("Survival of stocked eggs"),
        "smolts": _("Return rate of stocked smolts"),
    }
    for stage in (stage for stage in titles if stage not in start.known_stages):
        default = _assumed_survival(start)[stage]
        yield Lever(f"{stage}_survival", titles[stage], "share", 0, 1, default, "assumption")
    if not start.network.barriers:
        yield Lever(
            "habitat_gain", _("Habitat gained without the dam"), "share", 0, 5, 0, "assumption"
        )
        yield Lever(
            "smolt_loss", _("Smolts lost at the dam today"), "share", 0, 0.9, 0, "assumption"
        )
    if not start.decline.exists:
        yield Lever(
            "survival_gain", _("Survival at full recovery"), "factor", 1, 10, 1, "assumption"
        )


def _assumed_survival(start: StartingPoint) -> dict[str, float]:
    """The usual figures, moved where they would make a stage worth more than a later one."""
    parameters, known = start.parameters, start.known_stages
    to_juvenile = PARR_TO_SMOLT if start.juvenile_stage == "smolts" else 1
    fry, per_juvenile = _ASSUMED["fry"] * to_juvenile, best_return_rate(start)
    if "fry" in known:
        fry = float(parameters.fry_slope.mean())
    elif "eggs" in known:
        fry = max(fry, float(parameters.egg_survival.mean()))
    elif "smolts" in known:
        fry = min(fry, start.smolt_survival / per_juvenile)
    found = {
        "fry": fry,
        "eggs": min(_ASSUMED["eggs"] * to_juvenile, fry * _ASSUMED["eggs"] / _ASSUMED["fry"]),
        "smolts": max(_ASSUMED["smolts"], fry * per_juvenile),
    }
    return {stage: float(f"{share:.2g}") for stage, share in found.items()}
