"""The options that a meeting chooses between."""

from collections.abc import Mapping

import numpy as np

from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.lifecycle.levers import Option, Scenario, movable
from salmon_core.lifecycle.protocol import ScenarioModel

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
