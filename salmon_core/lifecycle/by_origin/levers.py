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
from salmon_core.lifecycle.levers import Lever, Scenario, assumed_sentence
from salmon_core.lifecycle.shared_levers import (
    Decline,
    dam_lever,
    fry_lever,
    habitat_levers,
    success_lever,
    survival_levers,
    waiting_lever,
)
from salmon_core.lifecycle.summers import summer_levers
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
        fry_lever(round(MOST_FRY_PER_M2 * area), area, help=fry, unmeasured=assumed_sentence()),
        dam_lever("passage", dam, help=eased),
        Lever("fishway", _("Fishway open"), default=1, help=fishway, moves=((_("Dam closed"), 0),)),
        *fishing_levers(fishing),
        *survival_levers(Decline(float(declines.mean()), float((declines > 0).mean()))),
        *habitat_levers(dict(zip(zones, history.inputs.area, strict=True)), int(years[-1])),
        *summer_levers(is_estimated=False),
        waiting_lever(int(years[-1])),
        Lever("average_survival", average, kind="switch", default=0, section="assumption"),
        Lever(
            "pooled_parr",
            _("Stocked and wild parr crowd each other"),
            kind="switch",
            default=None,
            section="assumption",
            help=crowding,
        ),
        Lever(
            "stocked_survival",
            _("Survival of stocked parr, against wild ones"),
            kind="factor",
            low=0.01,
            high=2,
            default=None,
            section="assumption",
        ),
        Lever(
            "steady_egg_survival",
            _("Egg survival stays within its past values"),
            kind="switch",
            default=0,
            section="assumption",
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
