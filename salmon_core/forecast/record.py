"""How the forecast would have done on the river's last ten years, each from earlier data only."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from salmon_core.common.summaries import QUANTILES, Floats
from salmon_core.forecast.chain import FEWEST_YEARS, Chain

_YEARS = 10
_LEVELS = np.array(list(QUANTILES.values()))


@dataclass(frozen=True, eq=False)
class Record:
    table: pd.DataFrame  # by year: a summary of the forecast, `observed`, and the baseline's median
    ratio: float | None  # of its loss to the baseline's: under 1 is better

    @property
    def covered(self) -> int:
        """The years that fell inside their 95% interval."""
        return int(self.table["observed"].between(self.table["q025"], self.table["q975"]).sum())


def forecast_record(chain: Chain, years_ahead: int = 1) -> Record:
    runs, rows, losses = chain.runs, {}, np.zeros(2)
    for year, observed in runs.iloc[-_YEARS:].items():
        if len(runs.loc[: (origin := year - years_ahead)]) < FEWEST_YEARS:
            continue
        forecast = np.quantile(np.log1p(chain.forecast(origin, years_ahead).total[-1]), _LEVELS)
        baseline = np.quantile(chain.baseline(origin), _LEVELS)
        losses += [pinball_loss(quantiles, observed) for quantiles in (forecast, baseline)]
        rows[year] = np.expm1([*forecast, observed, baseline[2]])
    table = pd.DataFrame(
        list(rows.values()), pd.Index(rows, name="year"), [*QUANTILES, "observed", "naive"]
    )
    return Record(table, float(losses[0] / losses[1]) if losses[1] else None)


def pinball_loss(quantiles: Floats, observed: float) -> float:
    """Least for a forecast that is both narrow and honest."""
    miss = observed - quantiles
    return float(np.maximum(_LEVELS * miss, (_LEVELS - 1) * miss).mean())
