"""Scenarios with no counts of juveniles, on real rivers."""

from dataclasses import replace

import pandas as pd
import pytest

from salmon_core import api
from salmon_core.common.errors import InputError
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.lifecycle.answer import hindcast, project, scenario_basis
from salmon_core.rivers.store.rivers import load_river

pytestmark = pytest.mark.reference
_EVERY = 16  # of Norway's stocks, in alphabetical order
_EGGS_A_KG = 1450


def test_the_scorff_without_its_juveniles_agrees_with_the_scorff():
    whole = load_river("Scorff")
    adults = whole.table("estimates").query("stage not in ['parr', 'smolts']")
    kept = {x: whole.table(x) for x in ("fishery", "habitat", "limits", "settings", "assumptions")}
    withheld = replace(whole, tables={**kept, "estimates": adults})
    own, borrowed = (scenario_basis(river, waiting()) for river in (whole, withheld))
    assert borrowed.is_borrowed and borrowed.converged and not own.is_borrowed
    for levers in ({"habitat": 0.3}, {"catch_rate": 0}, {"stocking": 100_000}):
        ours, theirs = (project(basis, levers) for basis in (borrowed, own))
        for found in (theirs, ours):
            gain = found.difference
            print(levers, found.today.settled_median, gain.adults, gain.paired)
        ends = ours.difference.paired
        assert ends["q025"] <= theirs.difference.adults <= ends["q975"]


def with_an_area(river):
    """The committee's files give none, so its limit is taken to be 2 eggs for each m²."""
    area = river.table("limits")["limit_female_kg"].iloc[-1] * _EGGS_A_KG / 2
    row = pd.DataFrame({"setting": ["wetted_area_m2"], "value": [f"{area:.0f}"]})
    settings = pd.concat([river.table("settings"), row], ignore_index=True)
    return replace(river, tables={**river.tables, "settings": settings})


def test_norways_rivers_hold_their_last_five_years(reference_data):
    names = sorted(api.import_river(reference_data / "norway" / "data", None)["rivers"])[::_EVERY]
    scores = {}
    for name in names:
        try:
            found = hindcast(with_an_area(load_river(name)), waiting(), cuts=1)
        except InputError as error:
            print(name, error)
            continue
        scores[name] = {
            "converged": found.fit.convergence.converged, "years": len(found.checked),
            "in 95%": found.covered(), "in 50%": found.covered("q25", "q75"),
            "error over naive": found.error() / found.error("naive"),
            "median over observed": (found.checked["median"] / found.checked["observed"]).median(),
        }  # fmt: skip
    table = pd.DataFrame.from_dict(scores, "index")
    print(table.to_string(), table.sum(), table.median(), sep="\n")
    assert len(table) > len(names) / 2 and table["in 95%"].sum() >= 0.85 * table["years"].sum()
