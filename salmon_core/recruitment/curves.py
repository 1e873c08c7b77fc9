"""Median recruitment, with `alpha` the slope at the origin and `kappa` its greatest value."""

from typing import Any

import numpy as np

CURVES = ("beverton-holt", "ricker")


def log_median(curve: str, log_stock: Any, log_alpha: Any, log_kappa: Any, math: Any = np) -> Any:
    """Written once for NumPy and for PyTensor, which is passed as `math`."""
    unlimited = log_alpha + log_stock
    crowding = math.exp(unlimited - log_kappa)
    if curve == "ricker":
        return unlimited - crowding / np.e
    return unlimited - math.log1p(crowding)
