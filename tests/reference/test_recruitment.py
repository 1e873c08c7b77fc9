"""Flais (2022), on the observatory's 2022 edition of the Nivelle."""

import numpy as np
import pandas as pd
import pytest

from salmon_core import api
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.versions import write_version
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


@pytest.fixture
def river(flais):
    """With the observatory's draws, already per m²."""
    tables = []
    for stage, first, draws in (("eggs", 1984, flais[0]), ("parr", 1985, flais[1])):
        rows = pd.DataFrame(draws[:4000], columns=range(first, first + 37)).rename_axis("draw")
        tables.append(rows.reset_index().melt("draw", var_name="year").assign(stage=stage))
    habitat = pd.DataFrame({"year": [1984], "area_m2": [1.0]})
    frames = {"draws": pd.concat(tables, ignore_index=True), "habitat": habitat}
    with transaction() as connection:
        stored = River("Flais", {name: TABLES[name].conform(f) for name, f in frames.items()})
        write_version(connection, stored, "import", "draws")
    return "Flais"


@pytest.mark.parametrize(
    ("curve", "mass", "published"),
    [("beverton-holt", "0.5", 2.8), ("beverton-holt", "0.95", 8.1), ("ricker", "0.5", 5.2)],
)
def test_limits_with_measurement_error(river, curve, mass, published):
    result = api.conservation_limit(river, curve=curve, prior=mass, measurement_error=True)
    print(curve, mass, result["conservation_limit"], result["notes"][-1])
    assert result["converged"]
    assert result["conservation_limit"] == pytest.approx(published, rel=0.12)


def test_ricker_with_mixture_and_autocorrelation(river):
    result = api.conservation_limit(river, curve="ricker", error="mixture+ar1", prior="0.95")
    print(result["parameters"], result["answer"], result["checks"])
    factor = result["parameters"]["lambda"]
    assert result["converged"]
    assert result["parameters"]["kappa"]["median"] == pytest.approx(0.20, abs=0.02)
    assert [factor["q025"], factor["q975"]] == pytest.approx([0.29, 0.40], abs=0.03)
    assert result["lowest_risk"] == pytest.approx(0.25, abs=0.015)


@pytest.mark.parametrize(("curve", "published"), [("beverton-holt", -93), ("ricker", -88)])
def test_waic(river, curve, published):
    found = api.conservation_limit(river, curve=curve, prior="uniform")["checks"]["waic"]
    print(curve, found)
    assert found == pytest.approx(published, abs=1)
