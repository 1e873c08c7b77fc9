"""What follows from a zoned river's fit. Arrays have the draw as their last axis."""

from typing import TypeAlias

import numpy as np
import pandas as pd

from salmon_core.common.summaries import Floats
from salmon_core.lifecycle.protocol import History
from salmon_core.lifecycle.zoned import dynamics, survival
from salmon_core.lifecycle.zoned.draws import Parameters
from salmon_core.lifecycle.zoned.inputs import Inputs

ZonedFit: TypeAlias = History[Inputs]


def fitted_parameters(history: ZonedFit) -> Parameters:
    network, zero = history.inputs.network, np.zeros_like(history["survival"])
    by_barrier = np.zeros((len(network.barriers), len(zero)))

    main = np.isin(network.barrier_names, network.main_dam)[:, None]
    scalars = (
        "wild_slope", "fry_slope", "egg_survival", "carrying_capacity", "zone_effect", "wild_sd",
        "egg_sd", "survival", "survival_step_sd", "returns_sd",
    )  # fmt: skip
    return Parameters(
        **{name: history.get(name, zero) for name in scalars},
        smolt_return=history.get(
            "smolt_return", zero + (history.inputs.constants["smolt_survival"] or 0)
        ),
        habitat_weight=history.get("habitat_weight", zero + 1),
        fry_sd=history.get("fry_sd", history.get("wild_sd", zero)),
        passage_offset=history.get("passage_offset", by_barrier),
        passage_sd=history.get("passage_sd", by_barrier),
        downstream_survival=history.get(
            "barrier_survival", np.where(main, history.get("dam_survival", zero), 1.0)
        ),
    )


def survival_past_barriers(history: ZonedFit) -> Floats:
    """Of each zone's smolts."""
    by_barrier = fitted_parameters(history).downstream_survival
    return dynamics.downstream_survival(history.inputs.network, by_barrier)


def homing_counts_losses(history: ZonedFit) -> bool:
    return bool(history.fit.notes["homing"] == "survivors")


def wild_share_of_returns(history: ZonedFit) -> Floats:
    """Of each modelled year's expected returns, the share born in the river."""
    inputs, first = history.inputs, history.inputs.first_modelled
    wild, stocked = (
        survival.lag_matrix(inputs)[first:]
        @ (history[origin] * survival_past_barriers(history)).sum(axis=1)
        * history["survival"]
        for origin in ("wild", "stocked")
    )
    smolts = (
        survival.returning_smolts(inputs)[first:, None] * fitted_parameters(history).smolt_return
    )
    return wild / np.maximum(wild + stocked + smolts, 1e-12)


def juvenile_capacity(history: ZonedFit) -> Floats:
    """The whole river's, by year."""
    factors = dynamics.zone_factors(history.inputs.network, fitted_parameters(history))
    return history.inputs.area[:-1] @ factors * history["carrying_capacity"]


def against_expected(history: ZonedFit) -> pd.Series:
    """In each surveyed year, the juveniles as a share of those that their parents would give."""
    inputs, parameters = history.inputs, fitted_parameters(history)
    found = {}
    zones = dynamics.zone_factors(inputs.network, parameters)
    young, spawners = history["wild"] + history["stocked"], history["spawners"]
    for row in sorted({*inputs.juveniles["row"].tolist(), *inputs.sites["row"].tolist()}):
        released = released_juveniles(inputs, parameters, row)
        wild, surviving = dynamics.median_juveniles(
            parameters, inputs.area[row], spawners[row - 1], released, inputs.is_study
        )
        expected = ((wild + released * surviving) * zones).sum(axis=0)
        found[int(inputs.years[row])] = np.median(young[row].sum(axis=0) / expected)
    return pd.Series(found, dtype=float)


def released_juveniles(inputs: Inputs, parameters: Parameters, row: int) -> Floats:
    """Those that a year's stocking would give with room for all."""
    fry = (inputs.fry * inputs.fry_share)[row, :, None] * parameters.fry_slope
    return fry + inputs.eggs[row, :, None] * parameters.egg_survival
