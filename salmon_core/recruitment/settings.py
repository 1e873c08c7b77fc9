"""The choice of a stock-recruitment model, and the job that fits it."""

import math
from dataclasses import asdict, dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.common.series import DRAWS
from salmon_core.common.summaries import Floats
from salmon_core.fitting.jobs.job import Job, SamplerSettings
from salmon_core.language import _
from salmon_core.recruitment.curves import CURVES
from salmon_core.recruitment.pairs import Pairs

Range = tuple[float, float]

PRIORS = ("0.5", "0.8", "0.95", "uniform")
# The expert ranges of Flais (2022), for eggs to parr per m².
EXPERT_ALPHA: Range = (0.01, 0.1)
EXPERT_KAPPA: Range = (0.05, 2.0)
# For other units: ranges as wide as the experts', as multiples of the median recruits per unit of
# stock and of the median recruits, placed about where theirs stand against the Nivelle's data.
_ALPHA_MULTIPLES: Range = (0.6, 6.0)
_KAPPA_MULTIPLES: Range = (0.4, 16.0)
# The limit is read off a nearly flat curve, so it needs more draws than convergence does.
SAMPLER = SamplerSettings(draws=4000, thin=2, target_accept=0.95, correlated=True)
# Where that leaves the limit imprecise: as many draws, far enough apart to be nearly independent.
FLAT_RISK_SAMPLER = replace(SAMPLER, draws=24_000, thin=12)
# As many effective draws in a third of the time, except along the ridge that a uniform prior opens.
QUICK_FLAT_RISK_SAMPLER = SamplerSettings(draws=14_000, thin=7, target_accept=0.88)

SERIES = 200
SERIES_SAMPLER = SamplerSettings(chains=2, tune=300, draws=1500, correlated=True)


OPTIONS = ("mixture", "regime", "stock-variance", "ar1")


ERRORS = tuple(
    "+".join(filter(None, parts)) or "iid"
    for parts in product(("", "mixture", "regime"), ("", "stock-variance"), ("", "ar1"))
)


def canonical(error: str) -> str:
    """`ar1+mixture` and `mixture+ar1` are one model. A link turns the plus into a space."""
    chosen = set(error.lower().replace("+", " ").split())
    for option in chosen or [error]:
        check_choice("error", option, ("iid", *OPTIONS))
    if {"mixture", "regime"} <= chosen:
        raise InputError(_("Regimes are either random (mixture) or known (regime), not both."))
    return "+".join(option for option in OPTIONS if option in chosen) or "iid"


@dataclass(frozen=True)
class RecruitmentModel:
    curve: str = "beverton-holt"
    error: str = "iid"
    prior: str = "0.8"  # the prior probability of alpha's plausible range
    alpha_range: Range | None = None
    kappa_range: Range | None = None
    kappa_prior: str | None = None  # as `prior` unless given
    measurement_error: bool = False
    regime_year: int | None = None  # the first spawning year of the present regime

    def __post_init__(self) -> None:
        check_choice("curve", self.curve, CURVES)
        for level in (self.prior, self.kappa_prior or self.prior):
            check_choice("prior", level, PRIORS)
        object.__setattr__(self, "error", canonical(self.error))
        for name in ("alpha", "kappa"):
            if (bounds := getattr(self, f"{name}_range")) is None:
                continue
            if not 0 < bounds[0] < bounds[1] < math.inf:
                raise InputError(
                    _("The range of {name} needs two numbers above 0, the lower first.", name=name)
                )
            object.__setattr__(self, f"{name}_range", tuple(map(float, bounds)))

    def filled(self, pairs: Pairs) -> "RecruitmentModel":
        """This model with its defaults made explicit, and checked against the data."""
        alpha, kappa = default_ranges(pairs)
        year = known_regime_year(pairs, self.regime_year) if "regime" in self.error else None
        if "regime" in self.error and year is None:
            raise InputError(
                _(
                    "Known regimes need the first spawning year of the present one, inside the "
                    "series. Give --regime-year, or “regime_year” in the “settings” table."
                )
            )
        if self.measurement_error and not pairs.has_uncertainty:
            raise InputError(
                _(
                    "Measurement error needs posterior draws, intervals, or the columns "
                    "“stock_se” and “recruits_se”."
                )
            )
        return replace(
            self,
            alpha_range=self.alpha_range or alpha,
            kappa_range=self.kappa_range or kappa,
            kappa_prior=self.kappa_prior or self.prior,
            regime_year=year,
        )


def known_regime_year(pairs: Pairs, given: int | None = None) -> int | None:
    year = given or (pairs.river.settings.regime_year if pairs.river else None)
    return year if year and pairs.years[0] < year <= pairs.years[-1] else None


def has_expert_ranges(pairs: Pairs) -> bool:
    return (pairs.stock_unit, pairs.recruits_unit) == ("eggs_per_m2", "parr_per_m2")


def default_ranges(pairs: Pairs) -> tuple[Range, Range]:
    if has_expert_ranges(pairs):
        return EXPERT_ALPHA, EXPERT_KAPPA

    def around(values: Floats, multiples: Range) -> Range:
        low, high = (float(f"{np.median(values) * multiple:.3g}") for multiple in multiples)
        return low, high

    return (
        around(pairs.recruits / pairs.stock, _ALPHA_MULTIPLES),
        around(pairs.recruits, _KAPPA_MULTIPLES),
    )


def recruitment_job(pairs: Pairs, model: RecruitmentModel) -> Job:
    data = job_data(pairs, SERIES if model.measurement_error else 0)
    sampler = SERIES_SAMPLER if model.measurement_error else SAMPLER
    return river_job(pairs, "recruitment", data, asdict(model.filled(pairs)), sampler)


def job_data(pairs: Pairs, series: int = 0) -> dict[str, Any]:
    """The medians; or whole series drawn from the estimates, which keeps their correlations."""
    data: dict[str, Any] = {"years": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits}
    for name, source in (
        (("stock", pairs.all_stock), ("recruits", pairs.all_recruits)) if series else ()
    ):
        draws = pairs.paired(source).draws[:, :: DRAWS // series].T
        data[name] = np.maximum(draws, data[name] / 100)  # the log scale has no zero
    return data


def river_job(pairs: Pairs, model: str, data: Any, settings: Any, sampler: SamplerSettings) -> Job:
    river, version = (pairs.river.name, pairs.river.version) if pairs.river else ("", 0)
    return Job(model, data, settings, sampler, river, version)
