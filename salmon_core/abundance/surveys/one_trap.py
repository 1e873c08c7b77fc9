"""One trap, with marked fish carried back above it (Servanty & Prévost 2016).

    captured ~ Poisson(mean run × p)          recaptured ~ Binomial(marked, p)
    run = captured + Poisson(mean run × (1 − p)), drawn back after sampling

`blocks.py` gives the priors of the mean run and of each year's chance of capture p.
"""

from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.abundance.surveys import blocks, outcome
from salmon_core.abundance.surveys.second_sample import SecondSample, was_sampled
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report


def fit(job: Job, report: Report) -> Fit:
    rows = pd.DataFrame(job.data["rows"])
    priors = blocks.Priors(job.settings["priors"] == "study", widest_sd=30)
    tested, caught = was_sampled(rows), rows["captured"].to_numpy()
    marks = SecondSample.of(rows, tested, np.zeros_like(tested))
    with pm.Model() as model:
        efficiency = _efficiency(rows, priors, marks)
        capture = efficiency * blocks.operating_share("capture", rows, "trap_status", "effort")
        run = blocks.expected_run(rows, capture, priors)
        pm.Poisson("captured", run * capture, observed=caught)
        marks.observe(capture, unmarked_mean=0.0)

    def draw_back(draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
        total = caught + random.poisson(draws["run"] * (1 - draws["capture"]))
        totals = outcome.run_totals(
            rows, total, total - rows["dead"].fillna(0).to_numpy(), draws["capture"]
        )
        return totals | {"expected": marks.marked * draws["capture"]}

    graph = outcome.survey_graph(model, run=run, capture=capture)
    found = outcome.fit_survey(job, report, graph, draw_back, marks.recaptured_marked)
    return outcome.with_trap_notes(found, rows, marks.marked > 0)


def _efficiency(rows: pd.DataFrame, priors: blocks.Priors, marks: SecondSample) -> Any:
    """Where marking sessions are counted, a year with more of them lies closer to the mean."""
    sessions = rows["sessions"].where(rows["sessions"] > 0)
    if sessions.count() < 0.7 * len(rows):
        information = marks.recaptured_marked
        return blocks.yearly_chance(
            "capture", rows, priors, ["group"], covariates=["flow"], information=information
        ).chance
    mean = pt.sigmoid(
        blocks.linear_mean("capture", rows, priors, ["group"], ["flow"], np.ones(len(rows), bool))
    )
    log_effect = (
        pm.Uniform("session_effect", -10, 10) if priors.study else pm.Normal("session_effect", 1, 2)
    )
    weight = sessions.fillna(sessions.median()).to_numpy() * pt.exp(log_effect)
    return pm.Beta(
        "efficiency", mean * weight, (1 - mean) * weight, initval=np.full(len(rows), 0.5)
    )
