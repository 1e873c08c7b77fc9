"""Risk over two levers, and how much of one lever is enough."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.protocol import ScenarioModel
from salmon_core.lifecycle.trajectories import Threshold

_GRID = 6
_STEPS = 100


@dataclass(frozen=True)
class Enough:
    value: float | None  # None: not even the lever's end is enough
    risk: float  # at that value, or the lowest that the lever gives


def final_risk(model: ScenarioModel, scenario: Scenario, below: Threshold, years: int) -> float:
    return below.last_risk(model.project(scenario, years))


def risk_map(
    model: ScenarioModel,
    scenario: Scenario,
    across: Lever,
    down: Lever,
    below: Threshold,
    years: int = 20,
) -> pd.DataFrame:
    """The last year's risk, with a column for each value of `across` and a row for `down`."""
    columns, rows = (np.linspace(lever.low, lever.high, _GRID) for lever in (across, down))
    risks = [
        [final_risk(model, {**scenario, across.key: x, down.key: y}, below, years) for x in columns]
        for y in rows
    ]
    return pd.DataFrame(risks, pd.Index(rows, name=down.key), pd.Index(columns, name=across.key))


def least_sufficient(
    model: ScenarioModel,
    scenario: Scenario,
    lever: Lever,
    below: Threshold,
    accepted: float,
    years: int = 20,
) -> Enough:
    """The smallest value, to a hundredth of the lever, whose last-year risk is accepted.

    For a lever that harms the stock, it is the largest.
    """
    values = np.linspace(lever.low, lever.high, _STEPS + 1).round(9)
    values = values[::-1] if lever.harms else values

    def risk(step: int) -> float:
        return final_risk(model, {**scenario, lever.key: values[step]}, below, years)

    # A coarse pass first, because a lever need not help all the way along.
    coarse = {}
    for step in range(0, _STEPS + 1, 10):
        coarse[step] = risk(step)
        if coarse[step] <= accepted:
            fine = ((near, risk(near)) for near in range(max(step - 9, 0), step + 1))
            near, found = next(pair for pair in fine if pair[1] <= accepted)
            return Enough(float(values[near]), found)
    return Enough(None, min(coarse.values()))
