"""The options that a meeting chooses between."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.lifecycle.levers import (
    Lever,
    Option,
    Scenario,
    baseline,
    movable,
    resolve,
    without_hopes,
)
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.saved.records import list_scenarios

MOST_OPTIONS = 60


def named_options(scenarios: Mapping[str, Scenario]) -> list[Option]:
    return [Option(name, scenario) for name, scenario in scenarios.items()]


def sweep(model: ScenarioModel, common: Scenario, key: str, steps: int = 11) -> list[Option]:
    levers = {lever.key: lever for lever in movable(model.levers(), common)}
    check_choice("sweep", key, levers)
    check_range("steps", steps, 2, MOST_OPTIONS)
    lever = levers[key]
    values = np.linspace(lever.low, lever.high, steps).round(9).tolist()
    return [Option(lever.say(value), {key: value}, value) for value in values]


def check_options(options: list[Option]) -> None:
    if not 2 <= len(options) <= MOST_OPTIONS:
        raise InputError(
            _(
                "A decision needs from 2 to {most} options. Pick scenarios, or sweep a lever.",
                most=MOST_OPTIONS,
            )
        )


def saved_options(levers: Sequence[Lever], river: str) -> dict[str, Option]:
    """By the id of each saved scenario, its actions."""
    found = {}
    for saved in list_scenarios(river):
        with suppress(InputError):  # a lever that the latest data no longer have
            found[saved.id] = Option(
                saved.name, actions_of(levers, resolve(levers, saved.recipe.levers))
            )
    return found


def actions_of(levers: Sequence[Lever], scenario: Scenario) -> Scenario:
    """Hopes, assumptions and prices are the same under every option."""
    shared = baseline(levers, scenario)
    return {key: x for key, x in without_hopes(levers, scenario).items() if key not in shared}
