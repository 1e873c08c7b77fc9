"""`python -m benchmarks.jags [CASE ...]`: the time to 400 effective draws, on each side."""

import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.harness import running_worker
from benchmarks.jags import models
from benchmarks.jags.runner import Model, burnt_in, peak_megabytes
from benchmarks.measure import measured, seconds, show
from salmon_core.abundance.fitted import survey_jobs
from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import MIN_BULK_ESS, Fit
from salmon_core.fitting.jobs.job import Job
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.fitting.sampling.inference_data import az, diagnose
from salmon_core.lifecycle.zoned.inputs import life_cycle_job
from salmon_core.recruitment.pairs import river_pairs
from salmon_core.recruitment.settings import RecruitmentModel, recruitment_job
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.rivers import load_river
from salmon_core.rivers.store.versions import write_version
from tests.reference.allier import three_zones

LONGEST = 1200  # seconds
_FIRST_ITERATIONS, _GROWTH = 500, 0.25


@dataclass(frozen=True)
class Case:
    command: str
    job: Job
    for_jags: Callable[[Job, Fit], Model]


def cases() -> dict[str, Case]:
    pairs, limit = river_pairs(load_river("Nivelle")), "limit Nivelle --curve ricker --error"
    found = {
        name: Case(
            f"{limit} {error}",
            recruitment_job(pairs, RecruitmentModel("ricker", error)),
            models.ricker,
        )
        for name, error in (("ricker", "iid"), ("mixture", "mixture+ar1"))
    }
    found["adults"] = Case(
        "abundance Bresle", survey_jobs(load_river("Bresle"))["adults"], models.two_samples
    )
    if (reference := Path(os.environ.get("SALAR_REFERENCE_DATA", ""))).joinpath("logrami").is_dir():
        river = three_zones(reference)
        with transaction() as connection:
            write_version(connection, river, "import", "data.odc")
        found["life_cycle"] = Case(
            "project Allier", life_cycle_job(load_river("Allier")), models.life_cycle
        )
    else:
        print("No life cycle: SALAR_REFERENCE_DATA does not name the folder of upstream data")
    return found


@contextmanager
def empty_compile_cache() -> Iterator[None]:
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.dict(os.environ, SALAR_COMPILE_CACHE=folder),
    ):
        for name in ("NUMBA_CACHE_DIR", "PYTENSOR_FLAGS"):
            os.environ.pop(name, None)
        yield


def time_salar(case: Case) -> Fit:
    """Its whole default fit, from launch to the printed answer, however far past 400 it goes."""
    command = [*case.command.split(), "--refit"]
    with empty_compile_cache():
        for title in ("first run", "later process"):
            elapsed, memory = measured(*command)
            show(f"Salar, {title} ({memory:.0f} MB)", elapsed, "s")
        with running_worker() as pid:
            quick = elapsed < 10
            if quick:
                measured(*command)  # builds the model's graph
            elapsed = measured(*command)[0]
            show(f"Salar, command to a warm worker ({peak_megabytes(pid):.0f} MB)", elapsed, "s")
            fit = obtain_fit(case.job)
            show("Salar, effective draws", fit.convergence.bulk_ess, "")
            show(
                "Salar, effective draws a second, command to a warm worker",
                fit.convergence.bulk_ess / elapsed,
                "",
            )
            if quick:
                elapsed = seconds(partial(obtain_fit, case.job, True), 3)
                show(
                    "Salar, effective draws a second, page to a warm worker",
                    fit.convergence.bulk_ess / elapsed,
                    "",
                )
    return fit


def time_jags(model: Model) -> dict[str, Floats]:
    with burnt_in(model, chains=2) as jags:
        spent, done, effective, step = jags.seconds, 0, 0.0, _FIRST_ITERATIONS
        while effective < MIN_BULK_ESS and spent < LONGEST:
            before = jags.seconds
            jags.run(f"update {step}")
            done, spent = done + step, spent + jags.seconds - before
            draws = jags.draws()
            effective = (verdict := diagnose(draws.values(), 0)).bulk_ess
            left = (LONGEST - spent) / max(spent, 0.01) * (done + model.burn_in)
            step = int(max(min(_GROWTH * done, left), _FIRST_ITERATIONS))
        show(f"JAGS, 2 chains of {done:,} iterations ({jags.megabytes:.0f} MB)", spent, "s")
    show(f"JAGS, effective draws (R-hat {verdict.r_hat:.3f})", effective, "")
    if effective < MIN_BULK_ESS:
        show("JAGS, time to 400 at that rate", spent * MIN_BULK_ESS / effective, "s")
    return draws


def time_short_run(model: Model) -> None:
    with burnt_in(model, chains=1) as jags:
        jags.run("update 20000")
        effective, spent = (
            diagnose((x.reshape(2, -1, 1) for x in jags.draws().values()), 0).bulk_ess,
            jags.seconds,
        )
    show("JAGS, one chain of 21,000 iterations", spent, "s")
    show("JAGS, effective draws a second in that run", effective / spent, "")


def compare(fit: Fit, theirs: Mapping[str, Floats]) -> None:
    """Medians, in posterior standard deviations and in their joint Monte Carlo errors."""
    gaps = []
    for name, draws in theirs.items():
        ours = fit.posterior[name].reshape(*fit.posterior[name].shape[:2], -1).astype(float)
        for index in np.flatnonzero(np.ptp(draws, axis=(0, 1))):
            both = ours[..., index], draws[..., index]
            gap, spread = abs(np.median(both[0]) - np.median(both[1])), both[0].std()
            error = np.hypot(*(1.25 * spread / np.sqrt(az.ess(x)) for x in both))
            gaps.append((gap / spread, gap / error, f"{name}[{index}]"))
    show(
        f"Typical gap between the {len(gaps)} medians",
        float(np.median([gap[0] for gap in gaps])),
        "sd",
    )
    largest, in_errors, name = max(gaps)
    show(f"Largest gap: {name}, {in_errors:.1f} Monte Carlo errors", largest, "sd", 0.5)


def main() -> None:
    if not shutil.which("jags"):
        print("Skipped: JAGS is not installed")
        return
    for name, case in cases().items():
        if name in sys.argv[1:] or len(sys.argv) == 1:
            print(name, flush=True)
            model = case.for_jags(case.job, fit := time_salar(case))
            if name == "ricker":
                time_short_run(model)
            compare(fit, time_jags(model))


if __name__ == "__main__":
    main()
