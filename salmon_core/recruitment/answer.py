"""How many fish are enough: the answer that pages, commands and reports present."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
import pandas as pd

from salmon_core.abundance.fitted import surveyed_river, with_surveys
from salmon_core.common.errors import InputError
from salmon_core.common.summaries import Floats, Summary, summarise
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit, stored_only
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.recruitment import reference_points
from salmon_core.recruitment.candidate import adoption
from salmon_core.recruitment.candidate.adoption import withdraw_limit
from salmon_core.recruitment.diagnostics import checks
from salmon_core.recruitment.diagnostics.checks import Checks
from salmon_core.recruitment.in_force import (
    Equivalents,
    LimitInForce,
    equivalents,
    limit_in_force,
    stock_series,
)
from salmon_core.recruitment.limit import Criterion, Limit, find_limit, yearly_status
from salmon_core.recruitment.pairs import Pairs, river_pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.reference_points import BASES, ReferencePoints
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.problems import Problem
from salmon_core.rivers.store.rivers import load_river

__all__ = [
    "Criterion",
    "LimitAnswer",
    "LimitInForce",
    "Pairs",
    "adopt",
    "conservation_limit",
    "find_pairs",
    "limit_in_force",
    "river_pairs",
    "withdraw_limit",
]  # fmt: skip


_YEARS_TO_RECRUIT = 3


@dataclass(frozen=True, eq=False)
class LimitAnswer:
    pairs: Pairs
    asked: RecruitmentModel  # as given; `model` has its defaults filled in
    criterion: Criterion
    fit: Fit
    posterior: Posterior
    in_force: LimitInForce | None  # the river's; `limit` is a candidate beside it

    @property
    def model(self) -> RecruitmentModel:
        return self.asked.filled(self.pairs)

    @cached_property
    def limit(self) -> Limit:
        return find_limit(self.posterior, self.criterion, self.pairs.stock)

    @property
    def equivalents(self) -> Equivalents:
        """A candidate that the data do not locate is not turned into fish."""
        if not self.limit.stock:
            return Equivalents()
        found = equivalents(self.pairs.river, self.limit.stock, self.pairs.stock_unit)
        return replace(found, spawners=None, adults=None) if self.limit.extrapolated else found

    @cached_property
    def spawners_per_unit(self) -> float | None:
        return equivalents(self.pairs.river, 1.0, self.pairs.stock_unit).spawners

    @property
    def stock_in_force(self) -> float | None:
        """The limit in force, in the unit of the pairs."""
        return self.in_force.in_unit(self.pairs.stock_unit) if self.in_force else None

    @property
    def is_in_force(self) -> bool:
        """Whether the candidate is the limit in force, to the three digits that adoption keeps."""
        stock, in_force = self.limit.stock, self.stock_in_force
        ours = self.in_force is not None and self.in_force.basis in ("adopted", "fitted")
        return bool(ours and stock and in_force and abs(stock / in_force - 1) < 0.005)

    @property
    def adoption_refusal(self) -> str:
        return adoption.refusal(self.fit, self.limit)

    @property
    def if_adopted(self) -> LimitInForce | None:
        """The limit that adopting the candidate would put in force. None if that is refused."""
        if self.adoption_refusal or self.limit.stock is None:
            return None
        stock, unit = adoption.as_stored(self.limit.stock), self.pairs.stock_unit
        return LimitInForce("adopted", stock, unit, equivalents(self.pairs.river, stock, unit))

    @property
    def risk_in_force(self) -> float | None:
        if (stock := self.stock_in_force) is None:
            return None
        return float(self.posterior.risk(np.array([stock]), self.criterion.threshold)[0])

    @property
    def latest_stock(self) -> tuple[int, float]:
        river, series = self.pairs.river, self.pairs.all_stock
        series = (
            stock_series(river, self.pairs.stock_unit).completed_by(series) if river else series
        )
        return int(series.years[-1]), float(series.medians()[-1])

    @property
    def years_left_out(self) -> list[int]:
        """Spawning years after the last pair, whose juveniles should be known by now."""
        river, last = self.pairs.river, int(self.pairs.years[-1])
        years = stage_series(river, "spawners").years.tolist() if river else []
        return [year for year in years[:-_YEARS_TO_RECRUIT] if year > last]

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
    in_force = limit_in_force(pairs.river, get_fit) if pairs.river else None
    posterior = _posterior(pairs, model, fit)
    return LimitAnswer(pairs, model, criterion or Criterion(), fit, posterior, in_force)


def adopt(answer: LimitAnswer) -> tuple[int, LimitAnswer]:
    """Record the candidate as the river's limit. Gives the new data version, and the answer now."""
    pairs = answer.pairs
    version = adoption.adopt_limit(pairs, answer.model, answer.fit, answer.criterion, answer.limit)
    assert pairs.river is not None, "adoption refuses a file"
    river = with_surveys(load_river(pairs.river.name))
    return version, replace(answer, in_force=limit_in_force(river, stored_only))


def check_units(pairs: Pairs, same_unit: bool) -> None:
    known = "other" not in (pairs.stock_unit, pairs.recruits_unit)
    if same_unit and known and not pairs.share_a_unit:
        raise InputError(_("This stock and these recruits are known to be in different units."))


def find_pairs(source: str | Path, options: ReadOptions) -> tuple[Pairs, list[Problem]]:
    """Of a river or of a file, with a note for each row or column left out."""
    path = Path(source)
    if isinstance(source, str) and not path.is_file():
        try:
            river = surveyed_river(source)
        except InputError:
            # For what looks like a path, the reader says that there is no such file.
            if not path.suffix and len(path.parts) <= 1:
                raise
        else:
            return river_pairs(river), []
    from salmon_core.recruitment.from_file import file_pairs  # only a file needs the whole reader

    return file_pairs(path, options)


@lru_cache(maxsize=16)
def _posterior(pairs: Pairs, model: RecruitmentModel, fit: Fit) -> Posterior:
    return Posterior.from_fit(model.curve, pairs.observed(model.filled(pairs).regime_year), fit)
