"""How recruitment varies around its curve. Written once for NumPy and for PyTensor.

Arrays have the year, or the stock, as their first axis.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

_HALF_LOG_TWO_PI = 0.5 * np.log(2 * np.pi)


@dataclass(frozen=True)
class Regime:
    log_weight: Any
    shift: Any  # of log recruitment


@dataclass(frozen=True)
class Step:
    """One way of reaching a year: a past regime and a present one."""

    log_weight: Any  # given the earlier years
    innovation: Any  # standard normal if this way is the true one


def regimes(values: Mapping[str, Any], earlier: Any, earlier_share: Any, math: Any) -> list[Regime]:
    """Shifts keep the mean as it is. `earlier` is 1 in the years of a known, former regime."""
    if "lambda" not in values:
        return [Regime(0.0, 0.0)]
    factor, share = values["lambda"], values.get("p", earlier_share)
    centre = -math.log1p(share * (factor - 1))
    if "p" not in values:
        return [Regime(0.0, centre + earlier * math.log(factor))]
    return [Regime(math.log1p(-share), centre), Regime(math.log(share), centre + math.log(factor))]


def log_spread(values: Mapping[str, Any], relative_log_stock: Any, math: Any) -> Any:
    """`sigma` is the spread at the geometric mean of the observed stocks."""
    return math.log(values["sigma"]) + values.get("b", 0.0) * relative_log_stock


def one_step_ahead(
    residuals: Any, log_sd: Any, found: Sequence[Regime], memory: Any, years: int, math: Any
) -> list[tuple[Any, list[Step]]]:
    """Each year's log density given the years before, with the regimes summed out.

    `memory` is the correlation of each year's standardised residual with the previous one's, or
    None. Without it the years are independent, and the one entry returned covers them all.
    """
    scores = [(residuals - regime.shift) * math.exp(-log_sd) for regime in found]
    constant = log_sd + _HALF_LOG_TWO_PI
    if memory is None:
        steps = [Step(r.log_weight, score) for r, score in zip(found, scores, strict=True)]
        return [
            (_log_sum([s.log_weight - s.innovation**2 / 2 for s in steps], math) - constant, steps)
        ]
    scale = 1 / math.sqrt(1 - memory**2)
    constant, before = constant - math.log(scale), np.arange(-1, years - 1)
    innovations = [[(now - memory * past[before]) * scale for past in scores] for now in scores]
    if len(found) == 1:
        return [(-(innovations[0][0] ** 2) / 2 - constant, [Step(0.0, innovations[0][0])])]
    belief, result = [regime.log_weight for regime in found], []
    for year in range(years):
        ways = [
            [
                Step(regime.log_weight + past, given[year])
                for past, given in zip(belief, row, strict=True)
            ]
            for regime, row in zip(found, innovations, strict=True)
        ]
        joint = [_log_sum([s.log_weight - s.innovation**2 / 2 for s in row], math) for row in ways]
        total = _log_sum(joint, math)
        belief = [part - total for part in joint]
        result.append((total - constant[year], [step for row in ways for step in row]))
    return result


def memory_of(rho: Any, gaps: Any) -> Any:
    """ρ to the power of the years since the last pair. The first gap is 0, and has no memory."""
    return (gaps > 0) * rho ** (gaps + (gaps <= 0))


def _log_sum(terms: Sequence[Any], math: Any) -> Any:
    if len(terms) == 1:
        return terms[0]
    return np.logaddexp(*terms) if math is np else terms[0] + math.softplus(terms[1] - terms[0])
