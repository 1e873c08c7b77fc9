"""The ladder of data: the rungs that a river has reached, and all that each of the others needs."""

from dataclasses import dataclass

from salmon_core.forecast.chain import FEWEST_YEARS
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.lifecycle.answer import has_scenarios
from salmon_core.lifecycle.zoned.inputs import FEWEST_ADULT_YEARS
from salmon_core.lifecycle.zoned.network import has_area
from salmon_core.recruitment.pairs import FEWEST_PAIRS
from salmon_core.status.answer import RiverStatus
from salmon_core.status.wording import limit_needs
from salmon_core.workflow.analyses import ANALYSES


@dataclass(frozen=True)
class Need:
    text: str
    is_met: bool


@dataclass(frozen=True)
class Rung:
    gives: str
    is_reached: bool
    needs: tuple[Need, ...]


def ladder(status: RiverStatus) -> list[Rung]:
    river, limit = status.river, status.limit
    adults = len(stage_series(river, "adults"))

    def years_of_adults(fewest: int) -> Need:
        text = _("{fewest} years of adults (it has {count}).", fewest=fewest, count=adults)
        return Need(text, adults >= fewest)

    counted = Need(_("A rod catch, a counter, redds or a count of spawners."), adults > 0)
    limited = [
        Need(
            _("A conservation limit.") + ("" if limit else f" {limit_needs(river)}"),
            bool(limit),
        )
    ]
    if limit and limit.unit == "eggs_per_m2" and not status.attainment:
        limited.append(Need(_("The area to which its limit in eggs per m² applies."), False))
    offspring = _(
        "The parr or smolts born of {fewest} spawning years, or returns by age. Ten years give a "
        "far better curve.",
        fewest=FEWEST_PAIRS,
    )
    has_curve, has_cycle = ANALYSES["limit"].is_possible(river), has_scenarios(river)
    cycle_needs = [
        years_of_adults(FEWEST_ADULT_YEARS),
        Need(_("Its wetted area, or its area of habitat."), has_cycle or has_area(river)),
    ]
    return [
        Rung(_("Spawners, with their intervals"), counted.is_met, (counted,)),
        Rung(_("Status against the limit"), bool(status.attainment), (counted, *limited)),
        Rung(
            _("Next season's run, and the catch that it can spare"),
            adults >= FEWEST_YEARS and bool(limit),
            (years_of_adults(FEWEST_YEARS), *limited),
        ),
        Rung(_("Twenty-year scenarios, and a decision"), has_cycle, tuple(cycle_needs)),
        Rung(
            _("Its own stock-recruitment curve and limit, and sharper scenarios"),
            has_curve,
            (years_of_adults(FEWEST_PAIRS), Need(offspring, has_curve)),
        ),
    ]
