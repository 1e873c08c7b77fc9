"""When actions begin, which both life cycles share. Until then, today's management goes on."""

from salmon_core.language import _
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.trajectories import MAX_YEARS

ACTIONS_FROM, LONGEST_WAIT = "actions_from", 50


def waiting_lever(last_year: int) -> Lever:
    """It is an assumption, since it also moves the years on which today's management is judged."""
    first = last_year + 1
    text = _("The projection then runs as many years longer.")
    return Lever(
        ACTIONS_FROM, _("All actions start in"), "year", first, first + LONGEST_WAIT, first,
        "assumption", text,
    )  # fmt: skip


def starting_lever(key: str, title: str, last_year: int) -> Lever:
    return Lever(key, title, "year", last_year + 1, last_year + MAX_YEARS, last_year + 1, "timing")


def first_year(values: Scenario, key: str = ACTIONS_FROM) -> int:
    return int(max(values[ACTIONS_FROM], values.get(key, 0)))


def years_waited(scenario: Scenario, last_year: int) -> int:
    return int(scenario.get(ACTIONS_FROM, last_year + 1)) - last_year - 1
