from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from salmon_core import api
from salmon_core.common.paths import bundled_data
from salmon_core.lifecycle.zoned import model
from salmon_core.lifecycle.zoned.inputs import life_cycle_job, river_inputs
from salmon_core.lifecycle.zoned.model_totals import Totals
from salmon_core.lifecycle.zoned.surveys import WHOLE_RIVER
from salmon_core.rivers.store.rivers import load_river
from tests.gradients import assert_matches_pymc

# Years with one estimate for the river, one for each zone, one for a single zone, and none.
ESTIMATES = {
    "row": np.array([1, 2, 2, 3, 5, 6, 9]),
    "zone": np.array([WHOLE_RIVER, 0, 1, 1, WHOLE_RIVER, 0, WHOLE_RIVER]),
    "log_mean": np.log([9000, 7000, 2000, 3000, 12_000, 5000, 8000]),
    "log_sd": np.array([0.1, 0.0, 0.3, 0.2, 0.05, 1.0, 0.1]),
}


def left_in_place(_totals, _rows, parts):
    return [part.mean + part.sd * part.unknown for part in parts], 0.0


@pytest.mark.slow
def test_moving_juveniles_to_their_estimates_leaves_the_posterior_as_it_was(monkeypatch):
    api.import_river(bundled_data() / "guide" / "simulated-dam.xlsx", "Dam")
    river = load_river("Dam")
    inputs = river_inputs(river)
    inputs = replace(river_inputs(river, int(inputs.years[13])), juveniles=ESTIMATES)
    assert len(inputs.network.zones) == 2 and inputs.fry[ESTIMATES["row"]].any()
    graph = model.life_cycle_graph(inputs, life_cycle_job(river).settings, {})
    assert_matches_pymc(graph)
    monkeypatch.setattr(Totals, "place", left_in_place)
    moved = graph.bind({})
    plain = model.life_cycle_graph(inputs, life_cycle_job(river).settings, {}).bind({})
    starts = graph.model.initial_point()
    own = np.concatenate([np.full(x.size, "_density" in name) for name, x in starts.items()])

    def per_log_fish(density, point, wanted=None):
        """The log density of the juveniles themselves, where they are as `wanted`."""

        def placed(unknowns):
            whole = point.copy()
            whole[own] = unknowns
            return whole

        def log_fish(unknowns):
            found = density.evaluate(placed(unknowns)[None])
            fish = (found["wild"] + found["stocked"]).ravel()
            return np.log(fish[fish > 0])

        at = point[own]
        if wanted is not None:
            at = optimize.root(lambda x: log_fish(x) - wanted, at, tol=1e-12).x
        stretch = np.linalg.slogdet(optimize.approx_fprime(at, log_fish, 1e-7))[1]
        return density.log_density.value_and_gradient(placed(at))[0] - stretch, log_fish(at)

    for point in moved.start + np.random.default_rng(0).uniform(-0.5, 0.5, (3, len(own))):
        found, fish = per_log_fish(moved, point)
        assert found == pytest.approx(per_log_fish(plain, point, fish)[0], abs=1e-3)
