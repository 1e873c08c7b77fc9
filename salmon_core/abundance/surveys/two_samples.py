"""Mark at a trap, then recapture at a second trap or after spawning (Servanty & Prévost 2016).

    captured ~ Poisson(mean run × p)          marked recaptures ~ Binomial(marked, q)
    unmarked recaptures = Poisson(mean run × (1 − p) × q) + Binomial(released unmarked, q)

p and q are each year's chances at the trap and in the second sample. The last sum is no standard
distribution: `second_sample.py` adds up its splits.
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

_DYE_KEPT = 10, 2  # the observatory's beta, for the share of dye marks that last


def fit(job: Job, report: Report) -> Fit:
    rows, smolts = pd.DataFrame(job.data["rows"]), job.settings["stage"] == "smolts"
    priors = blocks.Priors(job.settings["priors"] == "study", widest_sd=30 if smolts else 20)
    sampled, caught = was_sampled(rows), rows["captured"].to_numpy()
    same_trap = (rows["recapture_by"] == "same_trap").to_numpy()  # before the first trap was built
    both = sampled & ~same_trap & rows["recaptured_unmarked"].notna().to_numpy()
    sample = SecondSample.of(rows, sampled, both)
    with pm.Model() as model:
        first, second = _chances(rows, priors, sample, sampled, same_trap, smolts)
        capture = pt.where(same_trap, second, first)
        run = blocks.expected_run(rows, capture, priors)
        dyed = rows["dye_marked"].fillna(0).to_numpy()
        lost_marks = dyed * (1 - pm.Beta("dye_kept", *_DYE_KEPT)) if dyed.any() else dyed
        recapture = second * (1 - lost_marks / np.maximum(sample.marked, 1))
        missed_mean = run * (1 - capture) * second * both
        unmarked_mean = missed_mean + lost_marks * second
        pm.Poisson("captured", run * capture, observed=caught)
        sample.observe(recapture, unmarked_mean)

    def draw_back(draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
        recaptures = draws["recapture"], draws["unmarked"]
        new = sample.draw_new_fish(*recaptures, random)
        new = random.binomial(
            new, np.minimum(draws["missed"] / np.maximum(draws["unmarked"], 1e-12), 1)
        )
        total = (
            caught + new + random.poisson(draws["run"] * (1 - draws["capture"]) - draws["missed"])
        )
        totals = outcome.run_totals(rows, total, total - _taken(rows, smolts), draws["capture"])
        return totals | {"expected": sample.expected(*recaptures)}

    graph = outcome.survey_graph(
        model,
        run=run,
        capture=capture,
        recapture=recapture,
        unmarked=unmarked_mean,
        missed=missed_mean,
    )
    found = outcome.fit_survey(job, report, graph, draw_back, sample.observed())
    return outcome.with_trap_notes(found, rows, sample.marked > 0)


def _chances(
    rows: pd.DataFrame,
    priors: blocks.Priors,
    sample: SecondSample,
    sampled: np.ndarray,
    same_trap: np.ndarray,
    smolts: bool,
) -> tuple[Any, Any]:
    marked, unmarked = sample.recaptured_marked, sample.recaptured_unmarked
    running = blocks.operating_share("recapture", rows, "recapture_status", "recapture_effort")
    second = blocks.yearly_chance(
        "recapture", rows, priors, ["group", "sex"], covariates=["recapture_flow"], active=sampled,
        information=marked, share=running,
    )  # fmt: skip
    # Two smolt traps on one river have good and bad years together.
    in_series = smolts and rows["flow"].notna().any() and rows["recapture_flow"].notna().any()
    first = blocks.yearly_chance(
        "capture", rows, priors, ["group"], covariates=["flow", "autumn_flow"], active=~same_trap,
        information=np.minimum(marked, unmarked) * 3,
        share=blocks.operating_share("capture", rows, "trap_status", "effort"),
        correlated_with=second if in_series else None,
    )  # fmt: skip
    return first.chance, second.chance * sampled


def _taken(rows: pd.DataFrame, smolts: bool) -> np.ndarray:
    """An adult that was neither marked nor released is dead or removed."""
    counts = rows[["captured", "marked", "released_unmarked", "dead", "recapture_dead"]].fillna(0)
    kept = (rows["captured"] - rows["marked"] - counts["released_unmarked"]).clip(lower=0)
    return (
        (counts["dead"] if smolts else kept.fillna(counts["dead"])) + counts["recapture_dead"]
    ).to_numpy()
