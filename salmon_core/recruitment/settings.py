"""The choice of a stock-recruitment model, and the job that fits it."""

import math
from dataclasses import asdict, dataclass, replace

import numpy as np

from salmon_core.checks import check_choice
from salmon_core.errors import InputError
from salmon_core.fitting.job import Job, SamplerSettings
from salmon_core.locale import _
from salmon_core.recruitment.curves import CURVES
from salmon_core.recruitment.pairs import Pairs
from salmon_core.summaries import Floats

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
SAMPLER = SamplerSettings(draws=4000, thin=2, target_accept=0.95)


@dataclass(frozen=True)
class RecruitmentModel:
    curve: str = "beverton-holt"
    error: str = "iid"
    prior: str = "0.8"  # the prior probability of each plausible range
    alpha_range: Range | None = None
    kappa_range: Range | None = None

    def __post_init__(self) -> None:
        check_choice("curve", self.curve, CURVES)
        check_choice("error", self.error, ("iid",))
        check_choice("prior", self.prior, PRIORS)
        for name, bounds in (("alpha", self.alpha_range), ("kappa", self.kappa_range)):
            if bounds is not None and not 0 < bounds[0] < bounds[1] < math.inf:
                raise InputError(
                    _("The range of {name} needs two numbers above 0, the lower first.", name=name)
                )

    def with_ranges(self, pairs: Pairs) -> "RecruitmentModel":
        """This model with the default plausible ranges filled in."""
        alpha, kappa = default_ranges(pairs)
        return replace(
            self, alpha_range=self.alpha_range or alpha, kappa_range=self.kappa_range or kappa
        )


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
    data = {"years": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits}
    river, version = (pairs.river.name, pairs.river.version) if pairs.river else ("", 0)
    return Job("recruitment", data, asdict(model.with_ranges(pairs)), SAMPLER, river, version)
