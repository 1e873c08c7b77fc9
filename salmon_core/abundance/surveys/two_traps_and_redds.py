"""Two traps and redd counts, after Brun (2011, chapter V) and Servanty & Prévost (2016).

    captured ~ Poisson(mean run × (1 − share staying below) × p)
    marked fish at the second trap ~ Binomial(marked, share passing × its effort)
    redds of a zone ~ Poisson(its females × redds per female that year)

Fish stay below the first trap, between the traps, or pass the second. Only redds tell of those
that stay below. Before the second trap was built, recapture was by electrofishing.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.abundance.surveys import blocks, outcome
from salmon_core.abundance.surveys.second_sample import SecondSample, was_sampled
from salmon_core.abundance.surveys.sums import UnseenFemales, split_likelihood
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities, unknowns
from salmon_core.fitting.sampling.densities import follows_log_gamma, follows_poisson

# The sums over unseen females end far out: at so many, and more for each redd and each capture.
_MOST_UNSEEN, _MORE_FOR_A_REDD, _MORE_FOR_A_CAPTURE = 60, 6, 3
_FEWEST_FEMALES = 0.5  # keeps a Poisson mean above zero
# Zones, the second axis of the redds.
_BELOW, _BETWEEN = 0, 1
_LOWER_RIVER, _UPPER_RIVER = slice(0, 2), slice(2, 4)


@dataclass(frozen=True, eq=False)
class _Survey:
    rows: pd.DataFrame
    redds: Floats  # (year, zone): below, between, and the two above
    sample: SecondSample
    electrofished: np.ndarray
    seen_share: Floats  # of the fish that pass the second trap

    @classmethod
    def of(cls, job: Job) -> "_Survey":
        rows = pd.DataFrame(job.data["rows"])
        sampled, early = was_sampled(rows), (rows["recapture_by"] == "electrofishing").to_numpy()
        seen = rows["recapture_effort"].fillna(1).to_numpy() * sampled
        return cls(
            rows, np.array(job.data["redds"]), SecondSample.of(rows, sampled, sampled), early, seen
        )

    def __getitem__(self, column: str) -> Floats:
        return self.rows[column].fillna(0).to_numpy()

    @property
    def years(self) -> np.ndarray:
        return blocks.codes(self.rows, ["year"])

    @property
    def females(self) -> Floats:
        """Shaped (year, row): multiplying by it sums each year's females."""
        return (
            (np.arange(len(self.redds))[:, None] == self.years)
            * (self.rows["sex"] == "female").to_numpy()
            * 1.0
        )

    @property
    def fully_seen(self) -> np.ndarray:
        return self.females @ (self.seen_share < 1) == 0

    def unseen(self, year: int) -> tuple[UnseenFemales, UnseenFemales]:
        """Below the first trap and between the traps."""
        sample, females = self.sample, self.females[year]
        passed = (sample.recaptured_marked + 0.5) / (sample.marked + 1)  # for the unmarked released
        stayed = sample.marked - sample.recaptured_marked + sample.released_unmarked * (1 - passed)
        early = sample.marked + sample.released_unmarked * (1 - passed) + sample.recaptured_unmarked
        known = females @ (np.where(self.electrofished, early, stayed) - self["lost_between"])
        lost = females @ self["lost_below"]
        most = _MOST_UNSEEN + _MORE_FOR_A_REDD * np.nan_to_num(self.redds[year])
        most += _MORE_FOR_A_CAPTURE * females @ self["captured"]
        return (
            UnseenFemales(self.redds[year, _BELOW], -lost, int(lost + most[_BELOW])),
            UnseenFemales(self.redds[year, _BETWEEN], known, int(max(-known, 0) + most[_BETWEEN])),
        )


def fit(job: Job, report: Report) -> Fit:
    survey, study = _Survey.of(job), job.settings["priors"] == "study"
    rows, priors, early = survey.rows, blocks.Priors(study, widest_sd=10), survey.electrofished
    with pm.Model() as model:
        staying = blocks.yearly_chance("staying_below", rows, priors, ["recapture_by"]).chance
        capture = blocks.yearly_chance("capture", rows, priors, ["group"]).chance
        capture *= blocks.operating_share("capture", rows, "trap_status", "effort")
        second = pt.zeros(len(rows))
        for name, chosen, by in (
            ("electrofishing", early, []),
            ("passing", ~early, ["group", "sex"]),
        ):
            if chosen.any():
                second += (
                    blocks.yearly_chance(name, rows, priors, by, active=chosen).chance * chosen
                )
        run = blocks.expected_run(rows, (1 - staying) * capture, priors, flat=study)
        missed, recapture = run * (1 - staying) * (1 - capture), second * survey.seen_share
        pm.Poisson("captured", run * (1 - staying) * capture, observed=survey["captured"])
        survey.sample.observe(recapture, unmarked_mean=missed * recapture)
        per_female = _observe_redds(survey, priors, run * staying, missed, second)

    graph = outcome.survey_graph(
        model,
        below=run * staying,
        missed=missed,
        second=second,
        capture=capture,
        per_female=per_female,
    )
    found = outcome.fit_survey(
        job, report, graph, partial(_draw_back, survey), survey.sample.observed()
    )
    return outcome.with_trap_notes(found, rows, survey.sample.marked > 0)


def _observe_redds(
    survey: _Survey, priors: blocks.Priors, below: Any, missed: Any, second: Any
) -> Any:
    """Returns the redds per female in the lower river, by year."""
    redds, log_visible = survey.redds, _log_visibility(survey)
    counted_lower = np.isfinite(redds[:, _LOWER_RIVER]).any(axis=1)
    counted_upper = np.asarray(np.isfinite(redds[:, _UPPER_RIVER]).all(axis=1))
    lower = _redds_per_female("lower", log_visible, counted_lower)
    upper = _redds_per_female("upper", log_visible, counted_upper)
    years = pd.DataFrame({"year": range(len(redds))})
    split = blocks.yearly_chance("upper_split", years, priors, [], active=counted_upper).chance
    below, missed_between, between, above = (
        (survey.females * fish).sum(axis=1)
        for fish in (below, missed * (1 - second), *_between_and_above(survey, missed, second))
    )
    between, above = (pt.maximum(females, _FEWEST_FEMALES) for females in (between, above))
    known_above = survey.females @ survey.rows["spawned_above"].fillna(-1e6).to_numpy()
    for year, (redds_below, redds_between, main, tributary) in enumerate(redds):
        unseen_below, unseen_between = survey.unseen(year)
        if np.isfinite(redds_below):
            densities.add(unseen_below.log_likelihood(below[year], lower[year]))
        if np.isfinite(redds_between) and survey.fully_seen[year]:
            densities.add(unseen_between.log_likelihood(missed_between[year], lower[year]))
        elif np.isfinite(redds_between):
            follows_poisson(redds_between, pt.log(lower[year] * between[year]))
        if counted_upper[year] and known_above[year] >= 0:
            females = known_above[year]
            densities.add(split_likelihood(females, main, tributary, split[year], upper[year]))
        elif counted_upper[year]:
            females = pt.stack([split[year], 1 - split[year]]) * above[year]
            follows_poisson(redds[year, _UPPER_RIVER], pt.log(upper[year] * females))
    return lower


def _log_visibility(survey: _Survey) -> Any:
    """High water in December hides redds: the thesis's factor to the power of the flow."""
    flow = survey.rows.groupby("year")["recapture_flow"].first()
    if flow.count() <= 0.7 * len(flow):
        return np.zeros(len(flow))
    factor = pm.Gamma("redd_flow_effect", 0.01, 0.01, initval=0.95)
    return pt.log(factor) * flow.fillna(flow.mean()).to_numpy()


def _between_and_above(survey: _Survey, missed: Any, second: Any) -> tuple[Any, Any]:
    """Spawners by row. Where the second trap ran part-time, those it missed are expected ones."""
    sample, unseen_share = survey.sample, second * (1 - survey.seen_share)
    untracked = (sample.marked - sample.recaptured_marked) / (1 - second * survey.seen_share)
    untracked += survey["marked"] - sample.marked
    reaching = untracked + survey["released_unmarked"] + missed
    seen_passing = sample.recaptured_marked + sample.recaptured_unmarked
    return (
        reaching * (1 - second) - survey["lost_between"],
        seen_passing + (untracked + missed) * unseen_share + survey["net_added"],
    )


def _redds_per_female(name: str, log_visible: Any, counted: Any) -> Any:
    """Level × visibility × a yearly Gamma(steadiness, steadiness)."""
    if not counted.any():
        return pt.ones(len(counted))
    level = pm.Gamma(f"{name}_redds_mean", 0.01, 0.01, initval=1.5)
    steadiness = pm.Gamma(f"{name}_redds_steadiness_effect", 0.01, 0.01, initval=5)
    # Redd counts measure each year's ratio well, so that ratio is the unknown.
    log_ratios = unknowns.flat_where(f"{name}_redds_years", counted)
    log_years = log_ratios - pt.log(level) - log_visible
    follows_log_gamma(log_years, steadiness, pt.log(steadiness), where=counted)
    return pt.exp(log_ratios)


def _draw_back(survey: _Survey, draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
    missed, second, sample = draws["missed"], draws["second"], survey.sample
    recapture, means = second * survey.seen_share, [draws["below"], missed * (1 - second)]
    unseen: list[Any] = [random.poisson(mean) for mean in means]
    for year, females in enumerate(survey.females):
        columns = np.flatnonzero(females)
        for zone, hidden in enumerate(survey.unseen(year)):
            if np.isfinite(hidden.redds) and (zone == _BELOW or survey.fully_seen[year]):
                parts = means[zone][..., columns]
                total = hidden.hidden.draw(
                    np.log(parts.sum(axis=-1)) - draws["per_female"][..., year], random
                )
                unseen[zone][..., columns] = random.multinomial(
                    total, parts / parts.sum(axis=-1, keepdims=True)
                )
    new = sample.draw_new_fish(recapture, missed * recapture, random)
    below = np.maximum(unseen[_BELOW], survey["lost_below"])
    total = (
        below
        + survey["captured"]
        + new
        + unseen[_BETWEEN]
        + random.poisson(missed * (second - recapture))
    )
    totals = outcome.run_totals(survey.rows, total, total - survey["taken"], draws["capture"])
    return totals | {"expected": sample.expected(recapture, missed * recapture)}
