"""The two levers on the rod fishery, which both life cycles share."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.language import _, percent
from salmon_core.ledger import Fishing, Today
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.summers import in_the_heat
from salmon_core.lifecycle.trajectories import Trajectories

_MOST_CAUGHT, _WORTH_CHANGING = 0.95, 0.01


def fishing_levers(today: Fishing) -> list[Lever]:
    caught = _("0% closes the fishery.")
    unknown = _("No recent rod catch is on record, so this catch comes on top of today's losses.")
    released = _(
        "It is assumed that {deaths} of released fish die.", deaths=percent(today.release_deaths)
    )
    is_fished = today.catch_rate >= _WORTH_CHANGING
    return [
        Lever(
            "catch_rate",
            _("Share of the run caught"),
            high=max(_MOST_CAUGHT, today.catch_rate),
            default=today.catch_rate,
            help=caught,
            caution="" if today.catch_rate else unknown,
            phrase=_("Anglers catch {value} of the run"),
            harms=True,
            moves=((_("Fishery closed"), 0),) * is_fished,
        ),
        Lever(
            "release",
            _("Share of the catch released"),
            default=today.release,
            help=released,
            phrase=_("Anglers release {value} of their catch"),
            needs="catch_rate",
            moves=((_("All fish released"), 1),) * is_fished,
        ),
    ]


def chosen_fishing(today: Fishing, values: Scenario) -> Fishing:
    released = None if values["release"] == today.release else values["release"]
    return in_the_heat(today.at(values["catch_rate"], released), values)


def as_judged(
    future: Trajectories,
    today: Today,
    first_run: Mapping[str, Floats] | None = None,
    spared: float = 0.0,
) -> Trajectories:
    """A model's futures, with the errors of the rates that the river's numbers rest on.

    `first_run` gives the sea ages of the first year, where a forecast knows them. `spared` is the
    share of the run that the hatchery no longer takes.
    """
    fishing, size = future.fishing or today.fishing, future.returns.shape[1]
    run, rate, worth = (
        np.resize(x, size).astype(np.float32) if len(x) > 1 else np.float32(1)
        for x in (today.run_error, today.rate_error, today.worth_error)
    )
    freed = max(1 + spared / max(today.fishing.spawning("fish"), 0.001), 0.001)
    escapement = freed * fishing.spawning() / max(today.fishing.spawning(), 0.001)
    future = replace(future, escapement=escapement)
    if np.ndim(run) or np.ndim(rate):
        left = fishing.spawning("fish", rate) / max(fishing.spawning("fish"), 0.001)
        future = replace(
            future,
            returns=np.rint(future.returns * run),
            spawners=future.spawners * (run * left),
            limit=future.limit * run,
        )
    usual = max(fishing.spawning(), 0.001)
    later = fishing.spawning("worth", rate) * worth / usual
    if not (np.ndim(later) or (first_run and len(fishing.ages) > 1)):
        return future
    judged = np.multiply(future.returns, later, dtype=np.float32)
    if future.waiting:
        fishing, usual = today.fishing, max(today.fishing.spawning(), 0.001)
        judged[: future.waiting] *= fishing.spawning("worth", rate) * worth / usual / later
    if first_run:
        total = np.maximum(np.sum(list(first_run.values()), axis=0), 1e-9)
        mix = today.stock(today.by_age(first_run), fishing) / total / usual
        judged[0] = future.returns[0] * np.resize(mix, size)
    return replace(future, judged=np.rint(judged, out=judged))
