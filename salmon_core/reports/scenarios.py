"""Projections in words."""

import pandas as pd

from salmon_core.lifecycle.trajectories import Trajectories
from salmon_core.locale import _, number, probability, whole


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
        risk=probability(scenario.risk(below)[-1]),
        today=probability(today.risk(below)[-1]),
    )


def yearly_table(scenario: Trajectories, below: float) -> pd.DataFrame:
    return scenario.summary.assign(p_below=scenario.risk(below)).reset_index()
