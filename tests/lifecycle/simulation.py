"""Simulated rivers, generated fish by fish from the zoned model's equations."""

from collections import defaultdict

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.river import River

TRUTH = {
    "wild_slope": 300, "fry_slope": 0.4, "carrying_capacity": 0.12, "wild_sd": 0.4,
    "wild_site_sd": 0.6, "survival": 0.012, "returns_sd": 0.3,
}  # fmt: skip
ZONED_TRUTH = {
    "zone_effect": 0.3,
    "habitat_weight": 0.5,
    "dam_survival": 0.5,
    "redds_per_spawner": 0.7,
}
# Barrier, zone below, zone above, zones beyond it, zones within reach, passage offset.
BARRIERS = [
    ("fork", 0, 1, [1], [0, 1, 2, 3, 4], 0.0),
    ("weir", 0, 2, [2, 3, 4], [0, 2, 3, 4], -0.4),
    ("dam", 2, 3, [3, 4], [2, 3, 4], -1.0),
    ("falls", 3, 4, [4], [3, 4], 0.3),
]


def simulate_river(zones, years=26, seed=0, owed=None):
    """`owed` is filled with each year's share of returns that would not have come unstocked."""
    random, rows, truth = np.random.default_rng(seed), defaultdict(list), TRUTH | ZONED_TRUTH
    names = np.array(list("ABCDE")[:zones])
    area = np.array([300e3, 80e3, 150e3, 120e3, 60e3])[:zones]
    groups = np.array([-1, -1, 1, 1, 1])[:zones] * (zones > 1)
    past_dam = np.array([1, 1, 1, truth["dam_survival"], truth["dam_survival"]])[:zones]
    spawners, cohorts = area / 2000, []
    natural_spawners, natural_cohorts = spawners, []  # the same luck, and never stocked
    for year in range(1980, 1990 + years):
        fry = np.where(np.arange(zones) == 0, random.choice([0, 30e3, 200e3]), 0) / area
        unlimited = truth["wild_slope"] * spawners / area
        released, effect = truth["fry_slope"] * fry, truth["zone_effect"] * groups
        crowding = 1 + (unlimited + released) / truth["carrying_capacity"]
        wild = unlimited / crowding * (luck := random.lognormal(effect, truth["wild_sd"], zones))
        alone = truth["wild_slope"] * natural_spawners / area
        natural_cohorts.append(area * alone / (1 + alone / truth["carrying_capacity"]) * luck)
        stocked = released / crowding * random.lognormal(effect, 0.4, zones)
        cohorts.append(area * (wild + stocked))
        if len(cohorts) < 6:
            continue
        leaving = np.mean(cohorts[-6:-3], axis=0) * past_dam
        fish = np.zeros(zones, dtype=int)
        fish[0] = round(
            random.lognormal(np.log(truth["survival"] * leaving.sum()), truth["returns_sd"])
        )
        counts, caught = {"": fish[0]}, random.binomial(fish[0], random.choice([0.05, 0.6]))
        natural_leaving = np.mean(natural_cohorts[-6:-3], axis=0) * past_dam
        natural_share = natural_leaving.sum() / leaving.sum()
        fish[0] -= caught
        for name, below, above, beyond, reach, offset in BARRIERS[: zones - 1]:
            share = np.mean([x[beyond].sum() / x[reach].sum() for x in (area, leaving)])
            fish[above] = counts[name] = random.binomial(
                fish[below], expit(random.normal(logit(share) + offset, 0.3))
            )
            fish[below] -= fish[above]
        spawners = np.maximum(fish, 1)
        homing = (area / area.sum() + natural_leaving / natural_leaving.sum()) / (
            area / area.sum() + leaving / leaving.sum()
        )
        natural_spawners = np.maximum(fish * natural_share * homing, 1)
        if owed is not None:
            owed.append(1 - natural_share)
        if year >= 1990:
            _observe(rows, random, year, names, counts, caught, spawners, wild, stocked, fry * area)
    rows["habitat"] = [
        {"year": 1980, "zone": z, "area_m2": a} for z, a in zip(names, area, strict=True)
    ]
    rows["zones"] = [
        {
            "zone": z,
            "productivity": ["average", "high", "low"][g],
            "counted": "yes" if z == "D" else "no",
        }
        for z, g in zip(names, groups, strict=True)
    ]
    rows["barriers"] = [
        {
            "barrier": name,
            "zone_below": names[below],
            "zone_above": names[above],
            "main_dam": "yes" if name == "dam" else "no",
        }
        for name, below, above, *_rest in BARRIERS[: zones - 1]
    ]
    rows["settings"] = [{"setting": "survival_model", "value": "constant"}]
    return River(
        "Simulated", {name: TABLES[name].conform(pd.DataFrame(r)) for name, r in rows.items()}
    )


def _observe(rows, random, year, names, counts, caught, spawners, wild, stocked, fry):
    adults = {"year": year, "stage": "adults"}
    rows["counts"].append({**adults, "event": "catch", "place": "", "fish": caught})
    for place, fish in counts.items():
        if place in ("", "dam", "falls") and year % 7:
            rows["counts"].append({**adults, "event": "passed", "place": place, "fish": fish})
        elif place in ("", "weir"):
            rows["counts"].append(
                {**adults, "event": "passed", "place": place, "fish": fish // 2, "minimum": "yes"}
            )
    for index, zone in enumerate(names):
        here = {"year": year, "zone": zone}
        per_spawner = random.gamma(
            8 * (1 if zone == "D" else ZONED_TRUTH["redds_per_spawner"]), 1 / 8
        )
        rows["redds"].append(
            {
                **here,
                "redds": random.poisson(0.8 * spawners[index] * per_spawner),
                "share_surveyed": 0.8,
            }
        )
        rows["stocking"].append({**here, "stage": "fry", "released": fry[index]})
        for site in range(8 if index == 0 else 3):
            flagged = fry[index] > 0 and site % 2
            density = np.array([wild[index], stocked[index] * flagged]) @ random.lognormal(
                0, TRUTH["wild_site_sd"], 2
            )
            present, efficiency = random.poisson(400 * density), expit(random.normal(0.5, 0.3))
            first = random.binomial(present, efficiency)
            catches = {"pass1": first, "pass2": random.binomial(present - first, efficiency)}
            flags = {"fry_stocked": "yes" if flagged else "no"}
            rows["electrofishing"].append(
                {**here, "station": str(site), "area_m2": 400, **catches, **flags}
            )
