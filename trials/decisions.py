"""The decision on trial: what Salar's choice truly costs the least pleased stakeholder.

Salar is given the river's files and prices. The truth is worked out here, on every combination of
actions, from the operating model's fish and the stakeholders of `docs/methods/decision.md`.
"""

import random
from collections.abc import Mapping, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

from salmon_core.decision.answer import ask, decide
from trials import scenarios
from trials.kinds import LAST_YEAR
from trials.scenarios import JUDGED, YEARS, ScenarioTrial, scenario_trial
from trials.scorecard import as_table

Numbers = Mapping[str, float]

# They are the rivers of the scenarios, so their fits serve twice.
KINDS = {kind.replace("scenarios", "decision"): kind for kind in scenarios.KINDS}
_ADULT_WORTH = 2000
_STAKEHOLDERS = (
    {"fish": 0.3, "catch": 0.7},
    {"fish": 0.3, "wild": 0.7},
    {"fish": 0.5, "cost": 0.5},
)


class Regrets(NamedTuple):
    """The true worst regret, in conservation limits of fish a year."""

    choice: float
    today: float


def judge(kind: str, seed: int) -> Regrets | None:
    trial = scenario_trial(KINDS[kind], seed)
    if not trial.basis:
        return None
    prices = _prices(trial, random.Random(seed))
    choice = decide(ask(trial.basis, levers=prices)).choice.option.scenario
    found = true_regrets(trial, [choice, {}, *_every_option(trial)], prices)
    return Regrets(*found[:2])


def true_regrets(trial: ScenarioTrial, options: Sequence[Numbers], prices: Numbers) -> list[float]:
    concerns = [_concerns(trial, option, prices) for option in options]
    utilities = [
        [sum(weight * own[name] for name, weight in person.items()) for own in concerns]
        for person in _STAKEHOLDERS
    ]
    return [max(max(x) - x[at] for x in utilities) for at in range(len(options))]


def scorecard(results: Mapping[str, Sequence[Regrets | None]]) -> str:
    """The promise is on the mean, which is in bold where it is broken."""
    rows = [
        ["kind of river", "rivers answered", "true regret of the choice", "of today's management",
         "better than today", "worse than today"],
        ["the promise", "", "under today's", "", "", ""],
    ]  # fmt: skip
    for kind, rivers in results.items():
        found = [x for x in rivers if x]
        choice, today = map(fmean, zip(*found, strict=True)) if found else (0, 0)
        rows.append(
            [kind, f"{len(found)} of {len(rivers)}",
             f"{choice:.2f}" if choice < today else f"**{choice:.2f}**", f"{today:.2f}",
             str(sum(x.choice < x.today for x in found)),
             str(sum(x.choice > x.today for x in found))]
        )  # fmt: skip
    return as_table(rows)


def _prices(trial: ScenarioTrial, chance: random.Random) -> dict[str, float]:
    """Around what each action could be worth, so that some are not worth their price."""
    river, zones = trial.simulated, trial.simulated.stock.zones
    run = fmean(river.truth[year].total("run") for year in river.survey.evidence)
    worth = _ADULT_WORTH * YEARS * run
    return {
        "adult_worth": _ADULT_WORTH,
        "cost_fry": chance.uniform(0.1, 1.5),
        "cost_habitat": worth * chance.uniform(0, 2) / trial.area,
        **{f"cost_barrier:{x.dam}": worth * chance.uniform(0, 0.3) for x in zones[1:]},
    }


def _every_option(trial: ScenarioTrial) -> list[Numbers]:
    hatchery = (0, 2) if trial.simulated.plan[LAST_YEAR].fry_stocked else (round(trial.area),)
    choices: list[list[Numbers]] = [
        [{"stocking": level} for level in hatchery],
        [{"release": 1}, {"catch_rate": 0}],
        [{"habitat": 0.2}],
    ]
    choices += [[{f"passage:{zone.dam}": 1}] for zone in trial.simulated.stock.zones[1:]]
    combined = product(*([{}, *actions] for actions in choices))
    return [{key: x for action in parts for key, x in action.items()} for parts in combined]


def _concerns(trial: ScenarioTrial, option: Numbers, prices: Numbers) -> dict[str, float]:
    river, today = trial.under(option), trial.under({})
    years = [river.truth[year] for year in JUDGED]
    needed = fmean(today.truth[x].total("run") for x in JUDGED) / fmean(map(today.attained, JUDGED))
    fish = fmean(map(river.attained, JUDGED))
    # Wild and stocked parr fare alike from their first autumn, about three years earlier.
    young = [river.truth[year - 3] for year in JUDGED]
    wild = 1 - sum(x.stocked_parr for x in young) / max(sum(sum(x.parr) for x in young), 1)
    enjoyed = fmean(x.total("kept") + x.total("released") / 2 for x in years) / needed
    plan, usual = river.plan[LAST_YEAR + 1], today.plan[LAST_YEAR + 1]
    cost = YEARS * prices["cost_fry"] * (plan.fry_stocked - usual.fry_stocked)
    for zone, gained, eased in zip(
        river.stock.zones, plan.habitat_gained, plan.dams_eased, strict=False
    ):
        cost += prices["cost_habitat"] * gained * zone.area_m2
        cost += prices.get(f"cost_barrier:{zone.dam}", 0) * eased
    plenty = {"fish": fish, "wild": fish * wild, "catch": enjoyed}
    return {name: 4 * x / (1 + x) for name, x in plenty.items()} | {
        "cost": -cost / YEARS / _ADULT_WORTH / needed
    }
