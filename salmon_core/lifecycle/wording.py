"""Projections in words."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from salmon_core.abundance.provenance import provenance
from salmon_core.abundance.wording import interval
from salmon_core.common.summaries import summarise, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, number, percent, probability, whole, yearly_risk
from salmon_core.lifecycle.by_origin.history import History
from salmon_core.lifecycle.exploration import Enough
from salmon_core.lifecycle.hindcast import Hindcast
from salmon_core.lifecycle.levers import Lever, Scenario, ScenarioModel, assumptions_used
from salmon_core.lifecycle.trajectories import Returns, Trajectories
from salmon_core.lifecycle.zoned.replay import SHARE_YEARS, Replay
from salmon_core.rivers.schema.river import River


def scenario_sentence(scenario: Trajectories, today: Trajectories, unchanged: bool) -> str:
    years = scenario.years[scenario.settled]
    values = {"first": years[0], "last": years[-1], "adults": number(scenario.settled_median)}
    if unchanged:
        return _(
            "Under today's management, about {adults} adults return in a typical year of "
            "{first}–{last}.",
            **values,
        )
    return _(
        "In this scenario, about {adults} adults return in a typical year of {first}–{last}, "
        "against {today} under today's management.",
        today=number(today.settled_median),
        **values,
    )


def risk_sentence(scenario: Trajectories, today: Trajectories, below: float) -> str:
    return _(
        "The risk of fewer than {count} adults in {year} is {risk} (today's management: {today}).",
        count=whole(below),
        year=scenario.years[-1],
        risk=yearly_risk(scenario.risk(below)[-1]),
        today=probability(today.risk(below)[-1]),
    )


def basis_sentence(river: River, fit: Fit | None) -> str:
    basis = _("Fitted here.") if fit else _("Rebuilt from published quantiles, not fitted here.")
    return provenance(river, basis)


def assumption_warnings(levers: Sequence[Lever], scenario: Scenario) -> list[str]:
    used = assumptions_used(levers, scenario)
    listed = "; ".join(f"{lever.title} = {_precise(lever, value)}" for lever, value in used)
    return (
        [_("This rests on your assumption, not on data: {assumptions}.", assumptions=listed)]
        if used
        else []
    )


def scenario_warnings(model: ScenarioModel, scenario: Scenario) -> list[str]:
    return assumption_warnings(model.levers(), scenario) + model.cautions(scenario)


def _precise(lever: Lever, value: float) -> str:
    return percent(value, 1) if lever.kind == "share" and value < 0.1 else lever.write(value)


def enough_sentence(lever: Lever, found: Enough, below: float, accepted: float, year: int) -> str:
    values = {
        "lever": lever.title,
        "count": whole(below),
        "year": year,
        "risk": probability(found.risk) if found.value is None else yearly_risk(found.risk),
    }
    if found.value is None:
        return _(
            "“{lever}” alone is not enough: the risk of fewer than {count} adults in {year} stays "
            "at {risk} or more, above {accepted}.",
            accepted=percent(accepted),
            **values,
        )
    return _(
        "“{lever}” at {value} is enough: the risk of fewer than {count} adults in {year} is then "
        "{risk}.",
        value=lever.write(found.value),
        **values,
    )


def replay_sentence(replay: Replay) -> str:
    share = summarise(replay.stocking_share)
    return _(
        "About {share} of the last {years} years' returns are owed to stocking, descendants "
        "included ({interval}).",
        share=percent(share["median"]),
        years=min(SHARE_YEARS, len(replay.returns)),
        interval=interval(share, percent),
    )


def decline_sentence(history: History) -> str:
    share = summarise(np.exp(history.recent_level - history.early_level))
    return _(
        "In the last five years fitted, parr-to-adult survival was {share} of its early level "
        "({interval}).",
        share=percent(share["median"]),
        interval=interval(share, percent),
    )


def hindcast_sentence(found: Hindcast) -> str:
    return _(
        "Of {years} years that the model had not seen, {wide} fell in its 95% interval and "
        "{narrow} "
        "in its 50% interval. It missed by {error} fish on average; “the same as the last five "
        "years” missed by {naive}.",
        years=len(found.checked),
        wide=found.covered(),
        narrow=found.covered("q25", "q75"),
        error=whole(found.error()),
        naive=whole(found.error("naive")),
    )


def yearly_table(scenario: Returns, below: float) -> pd.DataFrame:
    return scenario.summary.assign(p_below=scenario.risk(below)).reset_index()


def by_zone(scenario: Trajectories, zones: Sequence[str]) -> dict[str, pd.DataFrame]:
    names = (zone or _("Whole river") for zone in zones)
    return {
        name: summarise_rows(scenario.spawners[:, i], scenario.years)
        for i, name in enumerate(names)
    }


def by_origin(scenario: Trajectories) -> dict[str, pd.DataFrame]:
    wild = scenario.returns * scenario.wild_share
    parts = {"wild": wild, "stocked": (scenario.returns - wild).clip(0)}
    return {origin: summarise_rows(draws, scenario.years) for origin, draws in parts.items()}
