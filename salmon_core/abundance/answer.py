"""How many fish there are: the answers that pages, commands and reports present."""

from dataclasses import dataclass

import pandas as pd

from salmon_core.abundance.estimates import (
    STAGES,
    adults_handled,
    raw_catch,
    require_stage,
    stage_table,
)
from salmon_core.abundance.fitted import (
    SURVEY_OF,
    SURVEYS,
    as_fitted,
    survey_fits,
    survey_job,
    surveyed_river,
    with_surveys,
)
from salmon_core.abundance.habitat import official_limit
from salmon_core.abundance.rates import (
    ReturnRates,
    Trend,
    multi_sea_winter_share,
    recent_trend,
    return_rates,
)
from salmon_core.common.checks import check_choice
from salmon_core.common.errors import InputError
from salmon_core.common.series import Series
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.getting import GetFit
from salmon_core.ledger import GROUPS, SEA_AGES, ledger, own_eggs, stage_series
from salmon_core.rivers.schema.river import River

__all__ = [
    "SEA_AGES",
    "AbundanceAnswer",
    "Series",
    "SurveyAnswer",
    "abundance",
    "counted_stages",
    "fitted_abundance",
    "fitted_surveys",
    "known_stages",
    "refused_surveys",
    "sea_life",
    "spawning",
    "survey_fits",
    "survey_of",
    "surveyed_river",
    "with_surveys",
]


@dataclass(frozen=True, eq=False)
class SurveyAnswer:
    """Our fit to one kind of count, whether or not the river's series use it."""

    river: River
    name: str  # adults, smolts or parr
    fit: Fit

    def groups(self, stage: str) -> list[str]:
        return [group for group in GROUPS if len(self._series(stage, group))]

    def fitted(self, stage: str, group: str) -> pd.DataFrame:
        return self._series(stage, group).summary()

    def on_file(self, stage: str, group: str) -> pd.DataFrame:
        table = _on_file(self.river, stage)
        return table[table["group"] == group].set_index("year")

    def caught(self, stage: str, group: str) -> pd.Series:
        return raw_catch(self.river, stage, group) if stage == self.name else pd.Series(dtype=float)

    @property
    def unmeasured_years(self) -> list[int]:
        """The years whose catchability comes from the other years."""
        return list(self.fit.notes["hierarchy_only"])

    @property
    def capture(self) -> pd.DataFrame:
        """The share of each year's run that the trap caught. Empty for parr."""
        return pd.DataFrame(self.fit.notes.get("capture", []))

    @property
    def replicated_counts(self) -> pd.DataFrame:
        return pd.DataFrame(self.fit.notes["check"]["cells"])

    def _series(self, stage: str, group: str) -> Series:
        fitted = stage_series(as_fitted(self.river, self.name, self.fit), stage, group)
        return fitted.during(self.fit.notes["years"])


@dataclass(frozen=True, eq=False)
class AbundanceAnswer:
    river: River
    stage: str
    table: pd.DataFrame  # a row for each year and sea age
    survey: SurveyAnswer | None
    refusal: str = ""  # why the counts of this stage cannot be fitted

    @property
    def trend(self) -> Trend | None:
        return recent_trend(stage_series(self.river, self.stage))


@dataclass(frozen=True)
class SeaLife:
    return_rates: ReturnRates | None
    multi_sea_winter_share: Series


@dataclass(frozen=True)
class Spawning:
    """From the run to the gravel. The dictionaries are by sea age."""

    handled: dict[str, pd.Series]
    exploitation: dict[str, Series]
    spawners: dict[str, Series]
    eggs: Series
    share_of_official_limit: Series
    from_returns: bool  # in some years, every adult not known to be taken counts as a spawner


def abundance(river: River, stage: str) -> AbundanceAnswer:
    """From the fits that are already made."""
    return AbundanceAnswer(river, stage, require_stage(river, stage), survey_of(river, stage))


def fitted_abundance(river: River, stage: str, get_fit: GetFit) -> AbundanceAnswer:
    """The same, after fitting the counts of that stage if they are waiting."""
    check_choice("stage", stage, STAGES)
    name, nothing_on_file = SURVEY_OF[stage], _on_file(river, stage).empty
    fit, refusal = None, ""
    try:
        if job := survey_job(river, name):
            fit = get_fit(job)
    except InputError as error:
        if stage_table(river.as_stored, stage).empty:
            raise
        refusal = str(error)
    # Here alone an unconverged fit is given, with its warning, if nothing else is known.
    river = with_surveys(river, unconverged=nothing_on_file)
    survey = SurveyAnswer(river, name, fit) if fit else None
    return AbundanceAnswer(river, stage, require_stage(river, stage), survey, refusal)


def _on_file(river: River, stage: str) -> pd.DataFrame:
    table = stage_table(river.as_stored, stage)
    return table[table["basis"] != "from_estimate"]


def known_stages(river: River) -> list[str]:
    """The life stages that have yearly numbers."""
    return [stage for stage in STAGES if len(stage_table(river, stage))]


def counted_stages(river: River) -> list[str]:
    """Those, and the stages whose counts have given no numbers yet."""
    found = {*known_stages(river), *survey_fits(river)}
    return [stage for stage in STAGES if stage in found]


def fitted_surveys(river: River) -> dict[str, SurveyAnswer]:
    return {name: SurveyAnswer(river, name, fit) for name, fit in survey_fits(river).items() if fit}


def survey_of(river: River, stage: str) -> SurveyAnswer | None:
    return fitted_surveys(river).get(SURVEY_OF[stage])


def refused_surveys(river: River) -> dict[str, str]:
    """For each kind of count that cannot be fitted, the reason."""
    reasons = {}
    for name in SURVEYS:
        try:
            survey_job(river, name)
        except InputError as error:
            reasons[name] = str(error)
    return reasons


def sea_life(river: River) -> SeaLife:
    return SeaLife(return_rates(river), multi_sea_winter_share(river))


def spawning(river: River) -> Spawning:
    book, eggs = ledger(river), own_eggs(river)
    # Where the run was itself worked out from the catch, their ratio is only the assumed rate.
    measured = [year for year in book.catch_recorded if book.evidence[year] != "catch"]
    rates = {x: book.series("caught", x).during(measured) / book.series("run", x) for x in GROUPS}
    return Spawning(
        handled={group: adults_handled(river, group) for group in GROUPS},
        exploitation={group: rate for group, rate in rates.items() if len(rate)},
        spawners={group: stage_series(river, "spawners", group) for group in GROUPS},
        eggs=eggs,
        share_of_official_limit=eggs.scaled(1 / official_limit(river, eggs.years)),
        from_returns=bool(set(book.from_returns) & set(eggs.years)),
    )
