"""The outlook, asked part of the way through a season whose end is known."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import partial
from io import StringIO
from typing import Any

import numpy as np
import pandas as pd

from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.season.answer import NoOutlook, Outlook, SeasonQuestion, outlook
from trials.asking import read
from trials.kinds import KINDS as RIVERS
from trials.kinds import LAST_YEAR, SimulatedRiver, draw_river
from trials.promises import Promise, covers
from trials.world.records import as_csv, dated_records

YEAR = LAST_YEAR + 1
_COUNTER, _CATCH = RIVERS["steady, counter"], RIVERS["steady, rod catch"]
_SURE = 0.75
_GIVEN_DAYS, _GIVEN_ERROR = (120, 188, 229), 7  # the true timing; and a manager's error, in days


@dataclass(frozen=True)
class Kind:
    river: Mapping[str, Any] = field(default_factory=_COUNTER.copy)
    days: tuple[int, int] = (150, 220)  # of the year, between which it is asked
    timing_sd_days: float = 8
    outage_days: int = 0  # in this season, and in one in four of the others
    dated_seasons: int = 99  # before this one
    is_counter_dated: bool = True


KINDS = {
    "season: counter, in May": Kind(days=(121, 151)),
    "season: counter, June and July": Kind(),
    "season: counter, in August": Kind(days=(213, 243)),
    "season: very early and late runs": Kind(timing_sd_days=16),
    "season: counter out for 3 weeks": Kind(days=(180, 230), outage_days=21),
    "season: falling or crashed run": Kind(_COUNTER | {"run": ["falling", "crash"]}),
    "season: 20 to 60 fish": Kind(_COUNTER | {"adults": [20, 60]}),
    "season: timing given": Kind(dated_seasons=2),
    "season: monthly rod catch": Kind(_CATCH, (181, 250)),
    "season: rod catch, yearly counter": Kind(days=(181, 250), is_counter_dated=False),
}


@dataclass(frozen=True)
class SeasonTrial:
    simulated: SimulatedRiver
    outlook: Outlook | None

    @property
    def run(self) -> int:
        return self.simulated.truth[YEAR].total("run")


def season_files(simulated: SimulatedRiver, kind: Kind, on: date) -> dict[str, str]:
    """The dated rows run to the season's end, and the outlook must not look at the later ones."""
    chance, survey = random.Random(simulated.stock.seed), simulated.survey
    years = [*survey.evidence, YEAR][-kind.dated_seasons - 1 :]
    survey = replace(survey, evidence=dict.fromkeys(years, survey.evidence[LAST_YEAR]))
    stock = replace(simulated.stock, timing_sd_days=kind.timing_sd_days)
    rows = pd.read_csv(
        StringIO(dated_records(stock, simulated.truth, survey)), parse_dates=["date"]
    )
    is_counted = rows["measure"] == "passed"
    for year in (x for x in years if kind.outage_days and (x == YEAR or chance.random() < 0.25)):
        end = pd.Timestamp(on.replace(year=year) - timedelta(chance.randrange(14, 40)))
        is_out = rows["date"].between(end - timedelta(kind.outage_days), end, "right")
        rows.loc[is_counted & is_out, "value"] = np.nan
    files = {"dated": rows[kind.is_counter_dated | ~is_counted].to_csv(index=False)}
    error = round(chance.gauss(0, _GIVEN_ERROR))
    timing = " ".join(f"{date(YEAR, 1, 1) + timedelta(x + error):%m-%d}" for x in _GIVEN_DAYS)
    files["settings"] = as_csv([{"setting": "usual_timing", "value": timing}])
    return simulated.files() | files


def season_trial(name: str, seed: int) -> SeasonTrial:
    kind = KINDS[name]
    simulated = draw_river(kind.river, seed)
    on = date(YEAR, 1, 1) + timedelta(random.Random(seed + 1).randint(*kind.days))
    try:
        found = outlook(read(season_files(simulated, kind, on)), stored_only, SeasonQuestion(on))
    except NoOutlook:
        found = None
    return SeasonTrial(simulated, found)


def _run_covers(level: float, trial: SeasonTrial) -> bool | None:
    if not trial.outlook:
        return None
    return covers(np.sum([*trial.outlook.runs.values()], axis=0), trial.run, level)


def _is_right(is_above: bool, trial: SeasonTrial) -> bool | None:
    if not trial.outlook or (chance := trial.outlook.p_above) is None:
        return None
    is_said = (chance if is_above else 1 - chance) >= _SURE
    return (trial.simulated.attained(YEAR) >= 1) == is_above if is_said else None


def _beats_the_forecast(trial: SeasonTrial) -> bool | None:
    if not (found := trial.outlook) or not found.run_before or found.is_too_early:
        return None
    return abs(found.run["median"] - trial.run) <= abs(found.run_before["median"] - trial.run)


PROMISES = (
    Promise("run in 95%", partial(_run_covers, 0.95), 0.88, 0.99),
    Promise("run in 50%", partial(_run_covers, 0.5), 0.38, 0.62),
    Promise("“above” right", partial(_is_right, True), least=0.75),
    Promise("“below” right", partial(_is_right, False), least=0.75),
    Promise("nearer than the forecast", _beats_the_forecast, least=0.5),
)
