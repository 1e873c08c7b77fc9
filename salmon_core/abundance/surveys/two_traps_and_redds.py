"""Two traps and redd counts, after Brun (2011) and Servanty & Prévost (2016).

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
from salmon_core.abundance.surveys.redd_sums import UnseenFemales, split_likelihood
from salmon_core.abundance.surveys.second_sample import SecondSample, was_sampled
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities

_MOST_UNSEEN = 6  # females in a zone, for each redd there; with 60 more, the sums end far out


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
        most = 60 + _MOST_UNSEEN * np.nan_to_num(self.redds[year]) + 3 * females @ self["captured"]
        return (
            UnseenFemales(self.redds[year, 0], -lost, int(lost + most[0])),
            UnseenFemales(self.redds[year, 1], known, int(max(-known, 0) + most[1])),
        )


def fit(job: Job, report: Report) -> Fit:
    survey, study = _Survey.of(job), job.settings["priors"] == "study"
    rows, priors, early = survey.rows, blocks.Priors(study, 10), survey.electrofished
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
        densities.add(survey.sample.log_likelihood(recapture, missed * recapture))
        per_female = _redds(survey, priors, run * staying, missed, second)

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


def _redds(survey: _Survey, priors: blocks.Priors, below: Any, missed: Any, second: Any) -> Any:
    """Add the redd counts; return redds per female in the lower river, by year."""
    redds, sample = survey.redds, survey.sample
    flow = survey.rows.groupby("year")["recapture_flow"].first()
    log_visible = np.zeros(len(redds))
    if flow.count() > 0.7 * len(flow):
        log_visible = (
            pt.log(pm.Gamma("redd_flow_effect", 0.01, 0.01, initval=0.95))
            * flow.fillna(flow.mean()).to_numpy()
        )
    lower, upper = (_redds_per_female(name, log_visible, counted) for name, counted in (
        ("lower", np.isfinite(redds[:, :2]).any(axis=1)),
        ("upper", np.isfinite(redds[:, 2:]).all(axis=1)),
    ))  # fmt: skip
    split = blocks.yearly_chance(
        "upper_split",
        pd.DataFrame({"year": range(len(redds))}),
        priors,
        [],
        active=np.isfinite(redds[:, 2:]).all(axis=1),
    ).chance
    # Where the second trap ran part-time, expected numbers stand in for the fish that it missed.
    unseen_share = second * (1 - survey.seen_share)
    untracked = (
        (sample.marked - sample.recaptured_marked) / (1 - second * survey.seen_share)
        + survey["marked"]
        - sample.marked
    )
    passing = (
        sample.recaptured_marked
        + sample.recaptured_unmarked
        + (untracked + missed) * unseen_share
        + survey["net_added"]
    )
    stayed = (untracked + survey["released_unmarked"] + missed) * (1 - second) - survey[
        "lost_between"
    ]
    below, between, stayed, passing = (
        (survey.females * x).sum(axis=1) for x in (below, missed * (1 - second), stayed, passing)
    )
    counted_above = survey.females @ survey.rows["spawned_above"].fillna(-1e6).to_numpy()
    terms = []
    for year, (first, middle, *above) in enumerate(redds):
        hidden = survey.unseen(year)
        if np.isfinite(first):
            terms.append(hidden[0].log_likelihood(below[year], lower[year]))
        if np.isfinite(middle) and survey.fully_seen[year]:
            terms.append(hidden[1].log_likelihood(between[year], lower[year]))
        elif np.isfinite(middle):
            terms.append(
                densities.poisson(middle, pt.log(lower[year] * pt.maximum(stayed[year], 0.5)))
            )
        if np.isfinite(above).all() and counted_above[year] >= 0:
            terms.append(
                split_likelihood(counted_above[year], above[0], above[1], split[year], upper[year])
            )
        elif np.isfinite(above).all():
            shares = pt.stack([split[year], 1 - split[year]])
            terms.append(
                densities.poisson(
                    np.array(above), pt.log(shares * upper[year] * pt.maximum(passing[year], 0.5))
                )
            )
    densities.add(*terms)
    return lower


def _redds_per_female(name: str, log_visible: Any, counted: Any) -> Any:
    if not counted.any():
        return pt.ones(len(counted))
    level = pm.Gamma(f"{name}_redds_mean", 0.01, 0.01, initval=1.5)
    steadiness = pm.Gamma(f"{name}_redds_steadiness_effect", 0.01, 0.01, initval=5)
    # Redd counts measure each year's ratio well, so that ratio is the unknown.
    log_ratios = densities.flat_where(f"{name}_redds_years", counted)
    log_years = log_ratios - pt.log(level) - log_visible
    terms = steadiness * (pt.log(steadiness) + log_years - pt.exp(log_years)) - pt.gammaln(
        steadiness
    )
    densities.add(terms * counted)
    return pt.exp(log_ratios)


def _draw_back(survey: _Survey, draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
    missed, second, sample = draws["missed"], draws["second"], survey.sample
    recapture, means = second * survey.seen_share, [draws["below"], missed * (1 - second)]
    unseen: list[Any] = [random.poisson(mean) for mean in means]
    for year, females in enumerate(survey.females):
        columns = np.flatnonzero(females)
        for zone, hidden in enumerate(survey.unseen(year)):
            if np.isfinite(hidden.redds) and (zone == 0 or survey.fully_seen[year]):
                parts = means[zone][..., columns]
                total = hidden.hidden.draw(
                    np.log(parts.sum(axis=-1)) - draws["per_female"][..., year], random
                )
                unseen[zone][..., columns] = random.multinomial(
                    total, parts / parts.sum(axis=-1, keepdims=True)
                )
    new = sample.draw_new_fish(recapture, missed * recapture, random)
    below = np.maximum(unseen[0], survey["lost_below"])
    total = (
        below + survey["captured"] + new + unseen[1] + random.poisson(missed * (second - recapture))
    )
    totals = outcome.run_totals(survey.rows, total, total - survey["taken"], draws["capture"])
    return totals | {"expected": sample.expected(recapture, missed * recapture)}
