"""How many fish are enough: the answer that pages, commands and reports present."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import pandas as pd

from salmon_core.abundance.fitted import surveyed_river
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, Summary, summarise
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.language import _
from salmon_core.recruitment import adoption, reference_points
from salmon_core.recruitment.adoption import withdraw_limit
from salmon_core.recruitment.diagnostics import checks
from salmon_core.recruitment.diagnostics.checks import Checks
from salmon_core.recruitment.limit import (
    Criterion,
    Equivalents,
    Limit,
    equivalents,
    find_limit,
    yearly_status,
)
from salmon_core.recruitment.pairs import Pairs, file_pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.reference_points import BASES, ReferencePoints
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.reading.reader import ReadOptions

__all__ = [
    "Criterion", "LimitAnswer", "Pairs", "adopt", "conservation_limit", "find_pairs", "river_pairs",
    "withdraw_limit",
]  # fmt: skip


@dataclass(frozen=True, eq=False)
class LimitAnswer:
    pairs: Pairs
    asked: RecruitmentModel  # as given; `model` has its defaults filled in
    criterion: Criterion
    fit: Fit
    posterior: Posterior

    @property
    def model(self) -> RecruitmentModel:
        return self.asked.filled(self.pairs)

    @cached_property
    def limit(self) -> Limit:
        return find_limit(self.posterior, self.criterion, self.pairs.stock)

    @property
    def equivalents(self) -> Equivalents:
        return equivalents(self.pairs, self.limit.stock) if self.limit.stock else Equivalents()

    @property
    def yearly(self) -> pd.DataFrame:
        """Each year's stock, and the chance that it reached the limit."""
        return yearly_status(self.pairs, self.limit.stock) if self.limit.stock else pd.DataFrame()

    @property
    def parameters(self) -> dict[str, Summary]:
        return {name: summarise(draws) for name, draws in self.posterior.values.items()}

    @cached_property
    def checks(self) -> Checks:
        return checks.check_fit(self.posterior)

    @property
    def priors(self) -> dict[str, Floats]:
        return checks.prior_draws(self.model)

    def reference_points(self, same_unit: bool = False) -> dict[str, ReferencePoints]:
        """By basis. They need stock and recruits in one unit, which the user may vouch for."""
        check_units(self.pairs, same_unit)
        bases = BASES if same_unit or self.pairs.share_a_unit else ()
        return {basis: reference_points.reference_points(self.posterior, basis) for basis in bases}


def conservation_limit(
    pairs: Pairs,
    get_fit: GetFit,
    model: RecruitmentModel | None = None,
    criterion: Criterion | None = None,
) -> LimitAnswer:
    model = model or RecruitmentModel()
    fit = get_fit(recruitment_job(pairs, model))
    return LimitAnswer(pairs, model, criterion or Criterion(), fit, _posterior(pairs, model, fit))


def adopt(answer: LimitAnswer) -> int:
    """Record the limit as the river's, and return the new data version."""
    return adoption.adopt_limit(
        answer.pairs, answer.model, answer.fit, answer.criterion, answer.limit
    )


def check_units(pairs: Pairs, same_unit: bool) -> None:
    known = "other" not in (pairs.stock_unit, pairs.recruits_unit)
    if same_unit and known and not pairs.share_a_unit:
        raise InputError(_("This stock and these recruits are known to be in different units."))


def find_pairs(source: str | Path, options: ReadOptions) -> tuple[Pairs, list[Problem]]:
    """Of a river or of a file, with a note for each row or column left out."""
    path = Path(source)
    if isinstance(source, Path) or path.is_file():
        return file_pairs(path, options)
    try:
        river = surveyed_river(source)
    except InputError:
        if path.suffix or len(path.parts) > 1:
            return file_pairs(path, options)  # says that there is no such file
        raise
    return river_pairs(river), []


@lru_cache(maxsize=16)
def _posterior(pairs: Pairs, model: RecruitmentModel, fit: Fit) -> Posterior:
    return Posterior.from_fit(model.curve, pairs.observed(model.filled(pairs).regime_year), fit)
