"""The five-minute index, calibrated on removal fishing (Servanty & Prévost 2016).

mean index = density per 100 m² × exp(intercept) × width^exponent
index ~ NegativeBinomial(that mean, variance = mean × (1 + 1 / precision))
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.abundance.surveys.removal import Removal, station_efficiency
from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.sampling.densities import follows_log_gamma, follows_negative_binomial

CALIBRATED = ("index_intercept", "index_width_exponent", "index_precision")
_TYPICAL_LOG_WIDTH = 1.8  # 6 m


def calibration_parameters(study: bool, by_width: bool) -> dict[str, Any]:
    """Sampled at a typical width, where intercept and exponent are nearly independent."""
    exponent = (
        pm.Uniform("index_width_exponent", -10, 10)
        if by_width
        else pm.Deterministic("index_width_exponent", pt.as_tensor(0.0))
    )
    intercept = pm.Deterministic(
        "index_intercept", pm.Uniform("index_level", -10, 10) - exponent * _TYPICAL_LOG_WIDTH
    )
    precision = (
        pm.Gamma("index_precision", 0.01, 0.01, initval=1)
        if study
        else pm.LogNormal("index_precision", 0, 1.5)
    )
    return dict(zip(CALIBRATED, (intercept, exponent, precision), strict=True))


def log_catchability(calibration: Mapping[str, Any], log_width: Floats) -> Any:
    return calibration["index_intercept"] + calibration["index_width_exponent"] * log_width


def log_widths(rows: pd.DataFrame) -> Floats:
    logs = np.log(rows["width_m"].where(rows["width_m"] > 0))
    return logs.fillna(logs.mean() if logs.count() else _TYPICAL_LOG_WIDTH).to_numpy()


def calibration_graph(rows: pd.DataFrame, study: bool, by_width: bool) -> Graph:
    """Stations fished both ways, from this river or borrowed from others."""
    with pm.Model() as model:
        removal = Removal.of(rows, *station_efficiency(len(rows), study))
        log_density = removal.log_present("catch") - np.log(rows["area_m2"].to_numpy() / 100)
        mean = pm.Gamma("density", 1, 0.01, initval=10)
        rate = pm.Gamma("rate", 0.01, 0.01, initval=0.1)
        follows_log_gamma(log_density, mean * rate, pt.log(rate))
        calibration = calibration_parameters(study, by_width)
        log_mean = log_density + log_catchability(calibration, log_widths(rows))
        follows_negative_binomial(
            rows["index_5min"].to_numpy(), log_mean, calibration["index_precision"]
        )
    return Graph(model, [*CALIBRATED, "first_pass_mean", "later_pass_effect"])
