"""Simulated rivers of many zones, each behind a dam: the fit's growth, and a decision."""

import time
from dataclasses import replace

from benchmarks.measure import seconds, show
from salmon_core.decision.answer import ask, decide
from salmon_core.decision.section import decision_section
from salmon_core.fitting.jobs.compile_cache import prepare_samplers
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import Basis, scenario_basis
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.rivers.schema.river import River
from trials.asking import read
from trials.world.life import live
from trials.world.management import Management
from trials.world.records import Survey, files
from trials.world.stock import Stock, Zone

_SIZES = ((20, 3), (40, 3), (20, 11), (20, 25), (20, 50))  # years and zones
_ZONE_M2 = 30_000


def dammed_river(years: int, zones: int) -> River:
    """With a counter, and parr estimated in every zone."""
    dams = (
        Zone(_ZONE_M2, 0.9 + 0.02 * (x % 5), 0.01, f"Z{x}", f"Dam {x}") for x in range(1, zones)
    )
    stock, calendar = Stock(1, (Zone(_ZONE_M2, name="Z0"), *dams)), range(2026 - years, 2026)
    today = Management(dams_eased=(0,) * zones, habitat_gained=(0,) * zones)
    survey = Survey(
        dict.fromkeys(calendar, "counter"), juveniles=("parr",), by_zone=True, dams_studied=True
    )
    return read(files(stock, live(stock, dict.fromkeys(calendar, today)), survey))


def _short_run(years: int, zones: int) -> float:
    """Processor seconds for each year and zone. One short chain, so that 50 zones stay bearable."""
    from salmon_core.fitting.sampling.chains import taped_chains
    from salmon_core.lifecycle.zoned.model import life_cycle_graph

    river, start = dammed_river(years, zones), time.process_time()
    job = life_cycle_job(river)
    chains = taped_chains(life_cycle_graph(river_inputs(river), job.settings, {}), {}, 0.3)
    chains(replace(job.sampler, chains=1, draws=200), lambda _done: None)
    spent = time.process_time() - start
    show(f"{years} years, {zones} zones: one short chain, processor time", spent, "s")
    return spent / years / zones


def _whole_fit(years: int, zones: int) -> Basis:
    river = dammed_river(years, zones)
    elapsed = seconds(lambda: scenario_basis(river, waiting()))
    basis = scenario_basis(river, waiting())
    state = " (not converged)" * (not basis.converged)
    show(f"{years} years, {zones} zones: the whole fit{state}", elapsed, "s")
    return basis


def main() -> None:
    prepare_samplers()
    _whole_fit(*_SIZES[0])
    smallest = _short_run(*_SIZES[0])
    for size in _SIZES[1:]:
        show("  for each year and zone, over the smallest's", _short_run(*size) / smallest, "", 1.5)
    basis = _whole_fit(20, 11)
    decided = seconds(lambda: decision_section(decide(ask(basis)), is_tested=False).chart)
    show("A first decision between ten dams", decided, "s", 10)


if __name__ == "__main__":
    main()
