"""The bundled "Simulated river". `python -m trials.example` writes its tables again.

It lies a little under its limit. The weir near the sea matters little, and the dam above it much.
"""

import csv
import random
from pathlib import Path
from typing import Any

from trials.kinds import KINDS, SimulatedRiver, draw_river
from trials.world.life import live
from trials.world.management import Management
from trials.world.records import Survey, as_csv, dated_records
from trials.world.stock import Stock, Zone

FOLDER = Path(__file__).parents[1] / "data" / "rivers" / "Simulated river"
YEARS = range(2003, 2027)
_SEED, _LIMIT_EGGS = 1, 1_250_000
_ZONES = (
    Zone(50_000, name="Aval"),
    Zone(40_000, upstream_passage=0.95, smolt_loss=0.03, name="Centre", dam="Moulin"),
    Zone(90_000, upstream_passage=0.4, smolt_loss=0.3, name="Amont", dam="Rochefort"),
)
# Thousands of fry a year, from each year on. The changes are what lets a fit tell their effect.
_HATCHERY = {2003: 0, 2007: 120, 2012: 20, 2016: 160, 2020: 60}
_FRY_PER_BROOD_FISH = 2500
_FALLING_YEARS, _SEA_SURVIVAL_LEFT = range(2008, 2019), 0.6
_SETTINGS = {
    "source": "Simulated data: this river does not exist",
    "data": "simulated",
    "latitude": 48.4,
    "longitude": -4.2,
    "wetted_area_m2": 600_000,
    "smolt_age_1_share": 0.6,
    "cost_fry": 0.4,
    "cost_hatchery": 25_000,
    "cost_barrier": 900_000,
    "cost_generation": 20_000,
    "cost_barrier:Moulin": 250_000,
    "cost_generation:Moulin": 0,
    "cost_habitat": 12,
    "currency": "€",
}

_ENDS = {" low": "low", "": "likely", " high": "high"}


def example_river(seed: int = _SEED, years_ahead: int = 0) -> SimulatedRiver:
    stock = Stock(seed, _ZONES, catchability=(0.0002, 0.00028), sea_sd=0.2)
    chance = random.Random(seed)
    plan = {x: _management(x, chance) for x in range(YEARS.start, YEARS.stop + years_ahead)}
    survey = Survey(
        dict.fromkeys(YEARS, "counter"), juveniles=("parr", "smolts"), by_zone=True,
        dams_studied=True, counter_efficiency=0.9, doubt=0.5,
    )  # fmt: skip
    return SimulatedRiver(stock, plan, live(stock, plan), survey, "eggs", _LIMIT_EGGS)


def _management(year: int, chance: random.Random) -> Management:
    thousands = _HATCHERY[max(x for x in _HATCHERY if x <= year)]
    fry = 1000 * round(thousands * chance.uniform(0.8, 1.2))
    fallen = sum(x <= year for x in _FALLING_YEARS) / len(_FALLING_YEARS)
    return Management(
        rod_days=round(Management.rod_days * chance.uniform(0.9, 1.1)),
        release=(0.15, 0.25) if year < 2015 else (0.35, 0.5),
        fry_stocked=fry,
        broodstock=round(fry / _FRY_PER_BROOD_FISH),
        sea_survival=_SEA_SURVIVAL_LEFT**fallen,
        hot_summers=0.15,
    )


def example_files() -> dict[str, str]:
    """CSV text, by table."""
    river = example_river()
    finished = {"year": YEARS[-1], "series": "adults", "finished": "yes"}
    return river.files() | {
        "dated": dated_records(river.stock, river.truth, river.survey),
        "seasons": as_csv([finished]),
        "settings": as_csv({"setting": name, "value": x} for name, x in _SETTINGS.items()),
    }


def guide_rivers() -> str:
    """For the guide's yearly round: twelve rod catches along a coast, with rates and limits."""
    rows: list[dict[str, Any]] = []
    for seed, letter in enumerate("ABCDEFGHIJKL"):
        traits = {"run": ["steady", "falling"], "limit": "spawners", "years": 12, "sea_ages": False}
        river = draw_river(KINDS["steady, rod catch"] | traits, seed)
        files = {name: [*csv.DictReader(x.splitlines())] for name, x in river.files().items()}
        rate = next(x for x in files["assumptions"] if x["assumption"] == "catch_rate")
        rows += (
            {
                "River": f"River {letter} (simulated)",
                "Latitude": f"{43.9 + seed / 8:.2f}",
                "Longitude": f"{-1.38 + seed / 50:.2f}",
                "Year": int(year["year"]) + 1,
                "Kept": year["kept"],
                "Released": year["released"],
                **{f"Catch rate{x}": rate[end][:4] for x, end in _ENDS.items()},
                "Conservation limit (spawners)": river.limit,
            }
            for year in files["fishery"]
        )
    return as_csv(rows)


def main() -> None:
    (FOLDER.parents[1] / "guide" / "simulated-rivers.csv").write_text(guide_rivers(), newline="")
    FOLDER.mkdir(exist_ok=True)
    for name, text in example_files().items():
        (FOLDER / f"{name}.csv").write_text(text, encoding="utf-8", newline="")


if __name__ == "__main__":
    main()
