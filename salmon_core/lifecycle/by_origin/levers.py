"""The levers of the life cycle by origin."""

from salmon_core.language import _, whole
from salmon_core.lifecycle.by_origin.history import OriginFit
from salmon_core.lifecycle.levers import Lever

MOST_FRY_PER_M2 = 2.0


def stocked_area(history: OriginFit) -> float:
    return float(history.inputs.area[1:].sum())


def origin_levers(history: OriginFit, dam: str) -> list[Lever]:
    area, years = stocked_area(history), history.inputs.years
    fry = _("Fry a year above the dam. {fry} fry make 1 per m².", fry=whole(area))
    removal = _("Share of the dam's hindrance removed. 100% lets every fish that reaches it pass.")
    fishway = _("Share of today's passage that the fishway gives. 0% closes the dam.")
    recovery = _(
        "Share of the past decline in parr-to-adult survival that is recovered, over ten years."
    )
    average = _(
        "Survival at its average since {year}, as in the thesis, not at its recent level",
        year=years[0],
    )
    return [
        Lever("stocking", _("Fry stocked"), "count", 0, round(MOST_FRY_PER_M2 * area), 0, help=fry),
        Lever("passage", _("Dam removal: {dam}", dam=dam), "share", 0, 1, 0, help=removal),
        Lever("survival", _("Survival recovery"), "share", 0, 1, 0, help=recovery),
        Lever("fishway", _("Fishway open"), "share", 0, 1, 1, help=fishway),
        Lever("average_survival", average, "switch", 0, 1, 0, "assumption"),
        Lever(
            "pooled_parr",
            _("Stocked and wild parr crowd each other"),
            "switch",
            0,
            1,
            0,
            "assumption",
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
    ]
