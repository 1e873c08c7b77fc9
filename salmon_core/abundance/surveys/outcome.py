"""Sampling a survey, drawing its fish back, and keeping what pages need."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pymc as pm

from salmon_core.common.summaries import Floats, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.gradient.density import Graph
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.progress import Report
from salmon_core.fitting.sampling.nuts import sample

Draws = dict[str, Any]
DrawBack = Callable[[Draws, np.random.Generator], Draws]

_PARAMETER_ENDINGS = ("_mean", "_slope", "_sd", "_correlation", "_power", "_effect", "_precision")
_CHECKED_CELLS = 300


def survey_graph(model: pm.Model, **needed: Any) -> Graph:
    """The model's parameters, told by their names, and what the draw-back needs."""
    with model:
        for name, value in needed.items():
            pm.Deterministic(name, value)
    names = [name for name in model.named_vars if name.endswith(_PARAMETER_ENDINGS)]
    return Graph(model, [name for name in names if not name.startswith("run_")] + list(needed))


def fit_survey(
    job: Job,
    report: Report,
    graph: Graph,
    draw_back: DrawBack,
    observed: Floats,
    overdispersed: int = 0,
) -> Fit:
    """`draw_back` returns the yearly numbers, and the `expected` value of each observed count.

    The last `overdispersed` counts are five-minute indices, whose `index_precision` it returns too.
    """

    def derive(draws: Draws) -> Draws:
        parameters = {name: v for name, v in draws.items() if name.endswith(_PARAMETER_ENDINGS)}
        return parameters | draw_back(draws, np.random.default_rng(job.sampler.seed))

    found = sample(graph, job.sampler, report, derive=derive, unjudged=["expected"], jitter=0.3)
    posterior = {name: values for name, values in found.posterior.items() if name != "expected"}
    return replace(
        found,
        posterior=posterior,
        dims={},
        notes={"check": _check(observed, found, overdispersed)},
    )


def _check(observed: Floats, fit: Fit, overdispersed: int) -> dict[str, Any]:
    """A posterior predictive p-value for the Freeman-Tukey discrepancy, and a sample of cells."""
    expected, random = fit.draws("expected"), np.random.default_rng(0)
    means = expected.copy()
    if overdispersed:
        precision = fit.draws("index_precision")[:, None]
        means[:, -overdispersed:] = random.gamma(
            means[:, -overdispersed:] * precision, 1 / precision
        )
    used = expected.max(axis=0) > 1e-6
    observed, expected, again = observed[used], expected[:, used], random.poisson(means[:, used])
    real, simulated = (
        ((np.sqrt(x) - np.sqrt(expected)) ** 2).sum(axis=1) for x in (observed, again)
    )
    shown = slice(None, None, len(observed) // _CHECKED_CELLS + 1)
    summary = summarise_rows(again.T[shown].astype(float), observed[shown], "observed")
    return {"p": float((simulated >= real).mean()), "cells": summary.reset_index().to_dict("list")}


def by_year_and_group(rows: pd.DataFrame, values: Any) -> Floats:
    """Sum the last axis, one entry a row, into (year, sea age). NaN where there is no row."""
    years, groups = (np.unique(rows[name], return_inverse=True)[1] for name in ("year", "group"))
    weights = np.zeros((len(rows), years.max() + 1, groups.max() + 1))
    weights[np.arange(len(rows)), years, groups] = 1
    return np.where(weights.any(axis=0), np.tensordot(values, weights, axes=1), np.nan)


def run_totals(rows: pd.DataFrame, run: Any, spawners: Any, capture: Any) -> Draws:
    """Run, escapement, females and chance of capture, by year and sea age."""
    totals = {
        "total": by_year_and_group(rows, run),
        "escapement": by_year_and_group(rows, np.maximum(spawners, 0)),
    }
    if (rows["sex"] == "female").any():
        totals["females"] = by_year_and_group(
            rows, np.maximum(spawners, 0) * (rows["sex"] == "female").to_numpy()
        )
    return totals | {
        "capture": by_year_and_group(rows, capture) / by_year_and_group(rows, np.ones(len(rows)))
    }


def with_trap_notes(fit: Fit, rows: pd.DataFrame, measured: np.ndarray) -> Fit:
    """`measured` marks the rows whose capture probability has data of its own."""
    years, posterior = np.unique(rows["year"]), dict(fit.posterior)
    capture = fit.draws("capture")
    cells = rows.groupby(["year", "group"], as_index=False)["flow"].first()
    at = (
        np.searchsorted(years, cells["year"]),
        np.searchsorted(np.unique(rows["group"]), cells["group"]),
    )
    summary = summarise_rows(capture[:, at[0], at[1]].T, cells.index)
    del posterior["capture"]
    notes: Mapping[str, Any] = {
        **fit.notes,
        "years": years,
        "groups": np.unique(rows["group"]),
        "hierarchy_only": np.setdiff1d(years, rows["year"][measured]),
        "capture": pd.concat([cells, summary], axis=1).to_dict("list"),
    }
    return replace(fit, posterior=posterior, notes=notes)
