"""Median recruitment, with `alpha` the slope at the origin and `kappa` its greatest value."""

from collections.abc import Mapping
from typing import Any

import numpy as np

CURVES = ("beverton-holt", "ricker", "deriso-schnute")


def log_median(curve: str, log_stock: Any, values: Mapping[str, Any], math: Any = np) -> Any:
    """Written once for NumPy and for PyTensor, which is passed as `math`."""
    unlimited = math.log(values["alpha"]) + log_stock
    crowding = math.exp(unlimited) / values["kappa"]
    if curve == "ricker":
        return unlimited - crowding / np.e
    if curve == "beverton-holt":
        return unlimited - math.log1p(crowding)
    gamma = values["gamma"]
    return unlimited + math.log1p(-gamma * _deriso_factor(gamma, math) * crowding) / gamma


def peak_stock(curve: str, values: Mapping[str, Any]) -> Any:
    """The stock of greatest recruitment. Beverton-Holt has none."""
    if curve == "beverton-holt":
        return None
    gamma = values.get("gamma")
    factor = 1 / np.e if gamma is None else _deriso_factor(gamma, np) * (1 + gamma)
    return values["kappa"] / values["alpha"] / factor


def _deriso_factor(gamma: Any, math: Any) -> Any:
    """β as a multiple of α/κ."""
    return math.exp(-(1 + gamma) / gamma * math.log1p(gamma))
