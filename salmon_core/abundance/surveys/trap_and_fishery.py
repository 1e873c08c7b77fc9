"""A trap, a rod fishery, natural deaths and recapture at spawning (Servanty & Prévost 2016).

    captured ~ Poisson(mean run × p)
    marked fish ~ Multinomial(marked, fates)
    unmarked fish of each fate ~ Poisson((mean run × (1 − p) + released unmarked) × its chance)

After the trap each fish meets one of the fates that `fates` lists. The last two are never seen.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from salmon_core.abundance.surveys import blocks, outcome, sums
from salmon_core.abundance.surveys.second_sample import was_sampled
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling import densities

ROD, FOUND_DEAD, RECAPTURED, ELECTROFISHED, ROD_UNCHECKED, DEAD_UNSEEN, SPAWNED_UNSEEN = range(7)
_SEEN = ("rod", "found_dead", "recaptured", "electrofished")
_TINY = 1e-12


@dataclass(frozen=True, eq=False)
class Counts:
    marked: Floats  # (seen fate, row)
    unmarked: Floats
    unchecked: Floats  # rod fish of unknown mark
    marked_unseen: Floats

    @classmethod
    def of(cls, rows: pd.DataFrame) -> "Counts":
        marked, unmarked = (
            rows[[f"{fate}_{mark}" for fate in _SEEN]].fillna(0).to_numpy().T
            for mark in ("marked", "unmarked")
        )
        unchecked = (rows["rod_total"] - marked[ROD] - unmarked[ROD]).fillna(0).to_numpy()
        return cls(
            marked, unmarked, unchecked, rows["marked"].fillna(0).to_numpy() - marked.sum(axis=0)
        )


def fates(
    rod: Any, checked: Any, death: Any, found: Any, recapture: Any, electrofishing: Any
) -> Any:
    dying, spawning = (1 - rod) * death, (1 - rod) * (1 - death)
    missed = spawning * (1 - recapture)
    return pt.stack([
        rod * checked, dying * found, spawning * recapture, missed * electrofishing,
        rod * (1 - checked), dying * (1 - found), missed * (1 - electrofishing),
    ])  # fmt: skip


def log_likelihood(counts: Counts, marked_fates: Any, unmarked_means: Any) -> Any:
    """Summed over the number of marked fish among the unchecked rod catch."""
    log_marked, log_unmarked = pt.log(marked_fates + _TINY), pt.log(unmarked_means + _TINY)
    log_unseen = pt.log(marked_fates[DEAD_UNSEEN] + marked_fates[SPAWNED_UNSEEN])
    seen = (
        counts.marked * log_marked[:ROD_UNCHECKED] + counts.unmarked * log_unmarked[:ROD_UNCHECKED]
    )
    rest = counts.marked_unseen * log_unseen + counts.unchecked * log_unmarked[ROD_UNCHECKED]
    shared = sums.shared_catch_terms(
        counts.marked_unseen, counts.unchecked, log_marked[ROD_UNCHECKED] - log_unseen,
        log_unmarked[ROD_UNCHECKED],
    )  # fmt: skip
    return seen.sum() + rest.sum() - unmarked_means[:DEAD_UNSEEN].sum() + shared


def fit(job: Job, report: Report) -> Fit:
    rows, priors = pd.DataFrame(job.data["rows"]), blocks.Priors(job.settings["priors"] == "study")
    counts, caught = Counts.of(rows), rows["captured"].to_numpy()
    released = rows["released_unmarked"].fillna(0).to_numpy()
    with pm.Model() as model:
        capture = blocks.yearly_chance(
            "capture", rows, priors, ["group"], covariates=["flow"], one_sd=True
        ).chance
        capture *= blocks.operating_share("capture", rows, "trap_status", "effort")
        run = blocks.expected_run(rows, capture, priors)
        marked_fates, unmarked_fates = _fates(rows, priors)
        # The few fish released unmarked are added to the Poisson mean, an approximation.
        unmarked_means = (run * (1 - capture) + released) * unmarked_fates
        pm.Poisson("captured", run * capture, observed=caught)
        densities.add(log_likelihood(counts, marked_fates, unmarked_means))

    def draw_back(draws: outcome.Draws, random: np.random.Generator) -> outcome.Draws:
        marked, unmarked = (
            np.moveaxis(draws[name], -2, 0) for name in ("marked_fates", "unmarked_means")
        )
        unseen = marked[DEAD_UNSEEN] + marked[SPAWNED_UNSEEN]
        slope = np.log((marked[ROD_UNCHECKED] + _TINY) / unseen / (unmarked[ROD_UNCHECKED] + _TINY))
        unchecked = sums.draw_shared_catch(counts.marked_unseen, counts.unchecked, slope, random)
        dead, spawned = random.poisson(unmarked[DEAD_UNSEEN:])
        total = (
            caught
            - released
            + counts.unmarked.sum(axis=0)
            + counts.unchecked
            - unchecked
            + dead
            + spawned
        )
        spawned += random.binomial(
            counts.marked_unseen.astype(int) - unchecked, marked[SPAWNED_UNSEEN] / unseen
        )
        spawners = spawned + (counts.marked + counts.unmarked)[RECAPTURED:].sum(axis=0)
        expected = [
            *(rows["marked"].fillna(0).to_numpy() * marked[:ROD_UNCHECKED]),
            *unmarked[:ROD_UNCHECKED],
        ]
        totals = outcome.run_totals(rows, np.maximum(total, caught), spawners, draws["capture"])
        return totals | {"expected": np.concatenate(expected, axis=-1)}

    graph = outcome.survey_graph(
        model, capture=capture, marked_fates=marked_fates, unmarked_means=unmarked_means
    )
    found = outcome.fit_survey(
        job, report, graph, draw_back, np.concatenate([*counts.marked, *counts.unmarked])
    )
    return outcome.with_trap_notes(found, rows, (counts.marked + counts.unmarked).sum(axis=0) > 0)


def _fates(rows: pd.DataFrame, priors: blocks.Priors) -> list[Any]:
    """For marked fish, then for unmarked ones."""

    def where_done(name: str, done: Any, by: list[str], **details: Any) -> Any:
        done = np.asarray(done)
        if not done.any():
            return np.zeros(len(rows))
        return (
            blocks.yearly_chance(name, rows, priors, by, active=done, one_sd=True, **details).chance
            * done
        )

    totalled = (rows["rod_total"] > 0).to_numpy()
    checked = where_done("checked", totalled, []) + ~totalled
    recapture = where_done(
        "recapture", was_sampled(rows), ["group"], covariates=["recapture_flow", "sessions"]
    )
    electrofishing = where_done("electrofishing", rows["electrofished_marked"].notna(), ["group"])
    rods, deaths = (_by_mark(name, rows, priors) for name in ("rod", "death"))
    found = pm.Beta("carcasses_found_mean", 1, 12) * rows["found_dead_marked"].notna().to_numpy()
    fished = (rows["rod_closed"] != "yes").to_numpy()
    return [
        fates(rod * fished, checked, death, found, recapture, electrofishing)
        for rod, death in zip(rods, deaths, strict=True)
    ]


def _by_mark(name: str, rows: pd.DataFrame, priors: blocks.Priors) -> list[Any]:
    """Correlated yearly rates for marked and unmarked fish."""
    ages = blocks.codes(rows, ["group"])
    shape = 2, int(ages.max()) + 1  # (marked then unmarked, sea age)
    means = pm.Logistic(f"{name}_mean", 0, 1, shape=shape, initval=np.full(shape, -2.0))
    sd, correlation = priors.sd(f"{name}_sd")[0], pm.Uniform(f"{name}_correlation", -1, 1)
    first, second = (pm.Normal(f"{name}_years_{mark}", shape=len(rows)) for mark in range(2))
    scores = first, correlation * first + pt.sqrt(1 - correlation**2) * second
    return [pt.sigmoid(means[mark][ages] + sd * score) for mark, score in enumerate(scores)]
