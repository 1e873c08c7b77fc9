"""Simulated surveys, drawn fish by fish as the designs describe them."""

import numpy as np
import pandas as pd
from scipy.special import expit

from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River

YEARS = np.arange(1995, 2025)


def river_from(settings=(), **frames):
    frames["settings"] = pd.DataFrame(dict(settings).items(), columns=["setting", "value"])
    return River(
        "Simulated",
        {name: TABLES[name].conform(pd.DataFrame(rows)) for name, rows in frames.items()},
    )


def yearly(random, logit, sd=0.3, shape=YEARS.shape):
    return expit(random.normal(logit, sd, shape))


def trapped(random, mean, logit, shape=YEARS.shape):
    run = random.poisson(random.gamma(6, mean / 6, shape))
    return run, random.binomial(run, yearly(random, logit, shape=shape))


def one_trap(random):
    run, chance = random.poisson(random.gamma(6, 300, len(YEARS))), yearly(random, -0.5, 0.5)
    rows = {
        "captured": random.binomial(run, chance),
        "marked": 80,
        "recaptured_marked": random.binomial(80, chance),
    }
    return river_from(trapping={"year": YEARS, "stage": "smolts", **rows}), "smolts", run


def two_samples(random):
    (run, caught), second = trapped(random, 900, -0.7), yearly(random, -1.3)
    marked = caught * 2 // 3
    rows = {
        "captured": caught,
        "marked": marked,
        "released_unmarked": caught - marked,
        "recaptured_marked": random.binomial(marked, second),
        "recaptured_unmarked": random.binomial(run - marked, second),
    }
    return river_from(trapping={"year": YEARS, "stage": "smolts", **rows}), "smolts", run


def trap_and_fishery(random):
    run, caught = trapped(random, 400, 0)
    rod, death, second, checked = (yearly(random, logit) for logit in (-2, -2.5, -1.3, 0.5))
    trapping, fishery = (
        {"year": YEARS, "stage": "adults", "captured": caught, "marked": caught},
        {"year": YEARS, "rod_total": 0},
    )
    for mark, fish in (("marked", caught), ("unmarked", run - caught)):
        taken = random.binomial(fish, rod)
        dead = random.binomial(fish - taken, death)
        fishery |= {
            f"rod_{mark}": random.binomial(taken, checked),
            f"found_dead_{mark}": random.binomial(dead, 0.08),
        }
        fishery["rod_total"] += taken
        trapping[f"recaptured_{mark}"] = random.binomial(fish - taken - dead, second)
    return river_from(trapping=trapping, fishery=fishery), "adults", run


def two_traps_and_redds(random):
    run = random.poisson(random.gamma(6, 12, (2, len(YEARS))))
    below = random.binomial(run, yearly(random, -1.5))
    caught, passing = (
        random.binomial(run - below, yearly(random, 1)),
        yearly(random, 0.3, shape=run.shape),
    )
    marked, unmarked = (
        random.binomial(caught, passing),
        random.binomial(run - below - caught, passing),
    )
    trapping = {
        "year": np.tile(YEARS, 2),
        "stage": "adults",
        "sex": np.repeat(["female", "male"], len(YEARS)),
        "captured": caught.ravel(),
        "marked": caught.ravel(),
        "recaptured_marked": marked.ravel(),
        "recaptured_unmarked": unmarked.ravel(),
    }
    females = np.array([below[0], (run - below - marked - unmarked)[0]])
    redds = random.poisson(females * random.gamma(8, 1.2 / 8, len(YEARS))).ravel()
    settings = {"adult_design": "two_traps_and_redds", "redd_zones": "below, between"}
    counted = {
        "year": np.tile(YEARS, 2),
        "zone": np.repeat(["below", "between"], len(YEARS)),
        "redds": redds,
    }
    return river_from(settings, trapping=trapping, redds=counted), "adults", run.sum(axis=0)


def _stations(random, count, levels):
    years, names = np.repeat(YEARS, count), np.tile([f"S{i}" for i in range(count)], len(YEARS))
    return {"year": years, "station": names}, np.repeat(levels, count) * random.lognormal(
        0, 0.4, len(years)
    )


def _passes(random, fish):
    logit = random.normal(0.6, 0.3, len(fish))
    first = random.binomial(fish, expit(logit))
    second = random.binomial(fish - first, expit(logit - 0.2))
    return {
        "pass1": first,
        "pass2": second,
        "pass3": random.binomial(fish - first - second, expit(logit - 0.4)),
    }


def removal(random, stations=6):
    levels = random.lognormal(2.7, 0.5, len(YEARS))
    rows, density = _stations(random, stations, levels)
    rows |= {"area_m2": 300, **_passes(random, random.poisson(3 * density))}
    return (
        river_from(electrofishing=rows, habitat={"year": [1990], "area_m2": 1e6}),
        "parr",
        1e4 * levels * np.exp(0.4**2 / 2),
    )


def index_on_reaches(random):
    def index(density, width):
        return random.poisson(random.gamma(2 * density * 0.8 * width**0.4, 1 / 2))

    rows, density = _stations(random, 8, random.lognormal(2.5, 0.5, len(YEARS)))
    width = np.tile(np.linspace(3, 18, 8), len(YEARS))
    rows |= {"index_5min": index(density, width), "width_m": width, "reach_m2": 5000}
    paired, widths = random.gamma(3, 6, 150), random.uniform(2, 20, 150)
    passes = _passes(random, random.poisson(4 * paired))
    calibration = {
        "station": np.arange(150),
        "area_m2": 400,
        "width_m": widths,
        "index_5min": index(paired, widths),
        **passes,
    }
    return (
        river_from(electrofishing=rows, calibration=calibration),
        "parr",
        50 * density.reshape(len(YEARS), -1).sum(axis=1),
    )


def sectors(random):
    levels = random.lognormal(2.7, 0.5, len(YEARS)) * random.lognormal(0, 0.2, (2, len(YEARS)))
    parts = []
    for zone, level in zip("AB", levels, strict=True):
        rows, density = _stations(random, 4, level)
        fish, chance = random.poisson(3 * density), np.repeat(yearly(random, 0.8), 4)
        first = random.binomial(fish, chance)
        parts.append(
            pd.DataFrame(
                {
                    **rows,
                    "zone": zone,
                    "area_m2": 300,
                    "pass1": first,
                    "pass2": random.binomial(fish - first, chance),
                }
            )
        )
    habitat = {"year": 1990, "zone": ["A", "B"], "area_m2": 20_000}
    return (
        river_from({"parr_design": "sectors"}, electrofishing=pd.concat(parts), habitat=habitat),
        "parr",
        200 * levels.sum(axis=0),
    )


def zones(random):
    fry = random.uniform(5000, 20_000, len(YEARS)).round()
    levels = np.array(
        [random.gamma(5, 0.15 / 5, len(YEARS)), 0.25 * fry / 20_000 * 0.8 ** (fry / 20_000)]
    )
    parts = [
        pd.DataFrame({**_stations(random, 4, level)[0], "zone": zone, "area_m2": 300}).assign(
            **_passes(random, random.poisson(300 * random.gamma(60 * np.repeat(level, 4), 1 / 60)))
        )
        for zone, level in zip(("open", "closed"), levels, strict=True)
    ]
    habitat = {
        "year": 1990,
        "zone": ["open", "closed"],
        "area_m2": 20_000,
        "accessible": ["yes", "no"],
    }
    stocking = {"year": YEARS, "zone": "closed", "stage": "fry", "released": fry}
    river = river_from(
        {"parr_design": "zones"},
        electrofishing=pd.concat(parts),
        habitat=habitat,
        stocking=stocking,
    )
    return river, "parr", 20_000 * levels.sum(axis=0)


DESIGNS = (
    one_trap,
    two_samples,
    trap_and_fishery,
    two_traps_and_redds,
    removal,
    index_on_reaches,
    sectors,
    zones,
)
