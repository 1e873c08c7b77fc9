"""Fitting LOGRAMI's four-zone Allier, 1975-2023, and projecting from that fit."""

import os
from functools import partial
from pathlib import Path

from benchmarks.measure import measured, seconds, show
from salmon_core import api
from salmon_core.fitting.fit import Fit
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.rivers.store.rivers import load_river


def main() -> None:
    source = Path(os.environ.get("SALAR_REFERENCE_DATA", ""), "logrami/script/data_model.R")
    if not source.exists():
        print("Skipped: SALAR_REFERENCE_DATA does not name the folder of upstream data")
        return
    api.import_river(source, "Allier")
    elapsed, memory = measured("project", "Allier")
    show("Allier, four zones: launch to answer", elapsed, "s", 180)
    show("Allier, four zones: peak memory", memory, "MB", 3000)
    basis = scenario_basis(load_river("Allier"), waiting())
    model, fit = basis.model, basis.fit
    show("Allier, four zones: lowest effective draws", fit.convergence.bulk_ess if fit else 0, "")
    project = partial(model.project, {"stocking": 0.5, "passage": 0.5, "survival": 0.5})
    show("Allier, four zones: projection", 1000 * seconds(project, 21), "ms", 30)
    show("Allier, another number of years: preparing the model", preparing(fit), "s")


def preparing(fit: Fit | None) -> float:
    """All that new data cost before sampling starts. The samplers are imported beforehand."""
    prepare_samplers()
    from salmon_core.lifecycle.zoned.model import life_cycle_graph

    river, calibration = load_river("Allier"), fit.notes["calibration"] if fit else {}
    inputs, settings = river_inputs(river, 2022), life_cycle_job(river).settings
    return seconds(lambda: life_cycle_graph(inputs, settings, calibration).bind({}))


if __name__ == "__main__":
    main()
