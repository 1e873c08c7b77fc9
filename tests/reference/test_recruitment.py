"""Flais (2022), on the observatory's 2022 edition of the Nivelle."""

import numpy as np
import pytest

from salmon_core import api
from tests.quadrature import quadrature_limit

pytestmark = pytest.mark.reference


@pytest.fixture(scope="module")
def flais(reference_data):
    """Draws of eggs and parr per m², for spawning years 1984 to 2020."""
    folder = reference_data / "ore-diapfc-2022" / "Nivelle"
    eggs = np.loadtxt(folder / "adult/results/eggs_tot_iter.txt", skiprows=1)[:, :37]
    parr = np.loadtxt(folder / "tacon/results/YOYnat_iter.txt", skiprows=1)[:, 1:38]
    area = np.where(np.arange(1985, 2022) <= 1990, 15_011, 56_576)
    return eggs / area, parr / area


@pytest.mark.parametrize(
    ("curve", "mass", "expected"),
    [("beverton-holt", 0.5, 2.69), ("beverton-holt", 0.95, 7.76), ("ricker", 0.8, 5.33)],
)
def test_limits_without_measurement_error(flais, tmp_path, curve, mass, expected):
    stock, recruits = (np.median(draws, axis=0) for draws in flais)
    path = tmp_path / "flais.csv"
    rows = np.column_stack([np.arange(1984, 2021), stock, recruits])
    np.savetxt(path, rows, delimiter=",", header="year,eggs_per_m2,parr_per_m2", comments="")
    result = api.conservation_limit(path, curve=curve, prior=str(mass), refit=True)
    exact = quadrature_limit(stock, recruits, curve, mass)
    print(f"{curve} {mass}: {result['conservation_limit']:.2f}, quadrature {exact:.2f}")
    assert result["converged"]
    assert result["conservation_limit"] == pytest.approx(expected, rel=0.05)
    assert result["conservation_limit"] == pytest.approx(exact, rel=0.05)
