"""The levers of the life cycle by origin."""

from collections.abc import Mapping, Sequence

from salmon_core.language import _, whole
from salmon_core.ledger import Fishing
from salmon_core.lifecycle.by_origin.history import (
    OriginFit,
    early_log_survival,
    recent_log_survival,
)
from salmon_core.lifecycle.fishing import fishing_levers
from salmon_core.lifecycle.habitat import habitat_levers
from salmon_core.lifecycle.hatchery import success_lever
from salmon_core.lifecycle.levers import Lever, Scenario, assumed_sentence, removal, stocking_moves
from salmon_core.lifecycle.summers import summer_levers
from salmon_core.lifecycle.survival import Decline, survival_levers
from salmon_core.lifecycle.timing import waiting_lever
from salmon_core.lifecycle.weighing.costs import price_levers

FEWEST_FRY_PER_M2, MOST_FRY_PER_M2 = 0.05, 2.0  # the releases that the thesis tried


def stocked_area(history: OriginFit) -> float:
    return float(history.inputs.area[1:].sum())


def origin_levers(
    history: OriginFit,
    zones: Sequence[str],
    dam: str,
    fishing: Fishing,
    prices: Mapping[str, float],
) -> list[Lever]:
    area, years = stocked_area(history), history.inputs.years
    fry = _("Fry a year above the dam. {fry:# fry makes|# fry make} 1 per m².", fry=whole(area))
    eased = _("Share of the dam's hindrance removed. 100% lets every fish that reaches it pass.")
    fishway = _("Share of today's passage that the fishway gives. 0% closes the dam.")
    declines = early_log_survival(history) - recent_log_survival(history)
    crowding = _(
        "Unless you choose, they do, except for stocking above a closed dam at average survival."
    )
    average = _("Survival at its average since {year}, not at its recent level", year=years[0])
    return [
        Lever(
            "stocking",
            _("Fry stocked"),
            "count",
            0,
            round(MOST_FRY_PER_M2 * area),
            0,
            help=fry,
            unmeasured=assumed_sentence(),
            phrase=_("{value} fry a year"),
            moves=stocking_moves(float(f"{area:.1g}")),
        ),
        Lever(
            "passage",
            _("Dam removal: {dam}", dam=dam),
            "share",
            0,
            1,
            0,
            help=eased,
            moves=removal(dam),
        ),
        Lever(
            "fishway",
            _("Fishway open"),
            "share",
            0,
            1,
            1,
            help=fishway,
            moves=((_("Dam closed"), 0),),
        ),
        *fishing_levers(fishing),
        *survival_levers(Decline(float(declines.mean()), float((declines > 0).mean()))),
        *habitat_levers(dict(zip(zones, history.inputs.area, strict=True)), int(years[-1])),
        *summer_levers(is_estimated=False),
        waiting_lever(int(years[-1])),
        Lever("average_survival", average, "switch", 0, 1, 0, "assumption"),
        Lever(
            "pooled_parr",
            _("Stocked and wild parr crowd each other"),
            "switch",
            0,
            1,
            None,
            "assumption",
            crowding,
        ),
        Lever(
            "stocked_survival",
            _("Survival of stocked parr, against wild ones"),
            "factor",
            0.01,
            2,
            None,
            "assumption",
        ),
        Lever(
            "steady_egg_survival",
            _("Egg survival stays within its past values"),
            "switch",
            0,
            1,
            0,
            "assumption",
        ),
        success_lever(),
        *price_levers(["fry"], [dam], dam, prices),
    ]


def parr_are_pooled(history: OriginFit, scenario: Scenario) -> bool:
    """The thesis lets stocked parr escape the crowding of wild ones, which makes a hundred fry
    worth nine adults. That form is kept for its own case: its survival, a closed dam, its releases.
    """
    if "pooled_parr" in scenario:
        return bool(scenario["pooled_parr"])
    return not (scenario.get("average_survival") and is_the_thesis_case(history, scenario))


def is_the_thesis_case(history: OriginFit, scenario: Scenario) -> bool:
    closed = not (scenario.get("fishway", 1) or scenario.get("passage"))
    return closed and scenario.get("stocking", 0) >= round(
        FEWEST_FRY_PER_M2 * stocked_area(history)
    )
