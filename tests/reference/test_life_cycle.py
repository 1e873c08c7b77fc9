"""Legrand & Prévost (2015), refitted on LOGRAMI's data."""

import numpy as np
import pytest
from scipy import stats

from salmon_core import api
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import scenario_basis
from salmon_core.lifecycle.protocol import History
from salmon_core.lifecycle.zoned.advice import STUDY_SCENARIOS
from salmon_core.lifecycle.zoned.inputs import river_inputs
from salmon_core.lifecycle.zoned.replay import never_stocked
from tests.reference.allier import three_zones

pytestmark = pytest.mark.reference

# The 95% intervals of the report's annex D.
ANNEX_D = {
    "fry_sd": (0.57, 1.26), "wild_sd": (0.51, 0.93), "egg_sd": (0.30, 0.92),
    "zone_effect": (0.31, 0.66), "wild_slope": (191.7, 984.92), "fry_slope": (0.12, 0.90),
    "carrying_capacity": (0.08, 0.20), "fry_site_sd": (0.54, 1.23), "wild_site_sd": (1.06, 1.28),
    "egg_site_sd": (1.02, 2.47), "passage_offset": ([-0.84, -1.83], [-0.06, -0.84]),
    "passage_sd": ([0.07, 0.64], [0.54, 1.41]), "habitat_weight": (0.31, 0.83),
    "aerial_effect": (1.02, 1.74), "precision_extra_shape": (2e-6, 3.788),
    "precision_rate": (0.21, 3.90),
    "survival": (0.0037, 0.0081), "survival_decline": (0.34, 1.98), "dam_survival": (0.05, 0.83),
    "returns_sd": (0.38, 0.78),
}  # fmt: skip
# Annex C: the median density predicted at five indices.
ANNEX_C = {
    1: 0.010,
    10: 0.050,
    50: 0.250,
    100: 0.480,
    300: 1.430,
}
# What an independent refit of this file gave. The report's own data set is lost.
EARLIER_REFIT = [349, 398, 475, 919, 2278]


def test_three_zones(reference_data):
    river = three_zones(reference_data)
    basis = scenario_basis(river, waiting())
    model, fit = basis.model, basis.fit
    history = History(river_inputs(river), fit)
    medians = {name: np.median(history[name], axis=-1) for name in ANNEX_D}
    returns = [model.project(scenario).settled_median for scenario in STUDY_SCENARIOS.values()]
    share = never_stocked(history).stocking_share.mean()
    print(fit.convergence, medians, returns, share, fit.notes, sep="\n")
    assert fit.convergence.converged
    for name, (low, high) in ANNEX_D.items():
        assert np.all((low <= medians[name]) & (medians[name] <= high)), name
    assert returns == pytest.approx(EARLIER_REFIT, rel=0.10) and returns == sorted(returns)
    assert 0.70 <= share <= 0.78

    calibration = fit.notes["calibration"]
    rate, index = calibration["density_rate"], np.array(list(ANNEX_C))
    density = stats.gamma.median(calibration["mean_density"] * rate + index) / (
        rate + calibration["index_per_density"]
    )
    assert density == pytest.approx(list(ANNEX_C.values()), abs=0.02)


def test_the_latest_edition_imports_and_projects_unedited(reference_data):
    api.import_river(reference_data / "logrami/script/data_model.R", "Allier")
    projected, tested = api.project("Allier"), api.hindcast("Allier")
    for result in (projected, api.project("Allier", stocking=0), api.status("Allier"), tested):
        print(result["answer"], *result["notes"], *result.get("years", [])[-5:], sep="\n")
    assert projected["converged"] and tested["converged"]
    assert projected["years"][0]["year"] == 2024
    assert len({row["zone"] for row in projected["by_zone"]}) == 4
