"""Small simulated rivers and files."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from salmon_core import api
from salmon_core.rivers.reading.cells.grids import read_grids
from salmon_core.rivers.reading.options import ReadOptions
from salmon_core.rivers.reading.reader import read_sheet
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River


def read_table(name, content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_sheet(read_grids("file.csv", content)[0], TABLES[name], ReadOptions(**options))


def river_of(**tables):
    frames = {name: read_table(name, text).frame for name, text in tables.items()}
    return River("Simulated", {name: f.reset_index(drop=True) for name, f in frames.items()})


def simulated_pairs(years=30, seed=3):
    """Spawners and returns from a Ricker curve with alpha 4, kappa 1500 and sigma 0.3."""
    random = np.random.default_rng(seed)
    stock = random.uniform(100, 2500, years).round()
    median = 4 * stock * np.exp(-4 * stock / (1500 * np.e))
    return stock, (median * random.lognormal(0, 0.3, years)).round()


def pairs_csv(stock, recruits):
    rows = (f"{1980 + i},{s},{r}\n" for i, (s, r) in enumerate(zip(stock, recruits, strict=True)))
    return "year,stock,recruits\n" + "".join(rows)


def assert_same_tables(first, second):
    assert first.tables.keys() == second.tables.keys()
    for name, frame in first.tables.items():
        pd.testing.assert_frame_equal(frame, second.tables[name], check_exact=True)


def yearly_river(years=30, seed=1):
    """Adults and parr of a simulated river that grows from a few fish to its capacity."""
    random, adults, rows = np.random.default_rng(seed), [20, 25, 30, 35, 40], []
    parr = [20 * 60] * 5
    for year in range(1990, 1990 + years):
        parr.append(60 * adults[-1] / (1 + 60 * adults[-1] / 12_000) * random.lognormal(0, 0.25))
        adults.append(0.06 * np.mean(parr[-6:-3]) * random.lognormal(0, 0.2))
        rows.append(f"{year},{adults[-1]:.0f},{parr[-1]:.0f}\n")
    return "year,adults,parr\n" + "".join(rows)


def lengthy(*cases):
    """More cases of a test, for `make test-slow`."""
    return [
        pytest.param(*(case if isinstance(case, tuple) else [case]), marks=pytest.mark.lengthy)
        for case in cases
    ]


def case_river(name):
    """One of the invented rivers whose right answers are known, imported under its own name."""
    api.import_river(Path(__file__).parent / "cases" / "rivers" / name, name)
    return name
