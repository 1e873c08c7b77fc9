"""`python -m trials [KIND ...]` prints the scorecard."""

import argparse
import os
import zlib
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from tempfile import TemporaryDirectory
from typing import Any

from trials import decisions, rounds, scenarios, seasons
from trials.asking import Trial
from trials.kinds import KINDS, draw_river
from trials.promises import PROMISES, Promise
from trials.scorecard import Outcomes, scorecard

SCORECARD_SEED = 2026  # try a change on other seeds, so that it is not fitted to these rivers


@dataclass(frozen=True)
class Suite:
    """Kinds of river that are asked the same questions, and share a table."""

    kinds: Collection[str]
    judge: Callable[[str, int], Any]  # one river's outcome, from a kind and a seed
    scorecard: Callable[[Mapping[str, Sequence[Any]]], str]  # from the outcomes, by kind
    rivers: int  # of each kind


def _of_promises(
    kinds: Collection[str],
    trial: Callable[[str, int], Any],
    promises: Sequence[Promise],
    rivers: int,
) -> Suite:
    def judge(kind: str, seed: int) -> Outcomes:
        found = trial(kind, seed)
        return [promise.happens(found) for promise in promises]

    return Suite(kinds, judge, partial(scorecard, promises=promises), rivers)


SUITES = (
    _of_promises(KINDS, lambda kind, seed: Trial(draw_river(KINDS[kind], seed)), PROMISES, 200),
    _of_promises(scenarios.KINDS, scenarios.scenario_trial, scenarios.PROMISES, 30),
    Suite(decisions.KINDS, decisions.judge, decisions.scorecard, 30),
    _of_promises(seasons.KINDS, seasons.season_trial, seasons.PROMISES, 100),
    _of_promises(rounds.KINDS, rounds.round_trial, rounds.PROMISES, 200),
)


def try_kind(kind: str, rivers: int, seed: int) -> list[Any]:
    suite, drawn = next(x for x in SUITES if kind in x.kinds), decisions.KINDS.get(kind, kind)
    seeds = (zlib.crc32(f"{drawn} {seed} {number}".encode()) for number in range(rivers))
    return [suite.judge(kind, own) for own in seeds]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m trials", description=__doc__)
    parser.add_argument("kinds", nargs="*", help="words in the names of the kinds to try")
    parser.add_argument(
        "--rivers", type=int, help="of each kind: 200, or 30 where each needs a fit"
    )
    parser.add_argument("--seed", type=int, default=SCORECARD_SEED)
    parser.add_argument("--processes", type=int, choices=(1, 2), default=2)
    parser.add_argument("--fits", help="a folder that keeps the fits from one run to the next")
    asked = parser.parse_args(arguments)
    every = [kind for suite in SUITES for kind in suite.kinds]
    kinds = [kind for kind in every if any(word in kind for word in asked.kinds or [""])]
    if not kinds or (asked.rivers is not None and asked.rivers < 1):
        parser.error(f"ask for at least one river, of one of these kinds: {'; '.join(every)}")
    # The fits of made-up rivers stay out of the user's own folder.
    with TemporaryDirectory() as scratch, ProcessPoolExecutor(asked.processes) as pool:
        os.environ["SALAR_HOME"] = asked.fits or scratch
        for suite in SUITES:
            jobs = {
                kind: pool.submit(try_kind, kind, asked.rivers or suite.rivers, asked.seed)
                for kind in suite.kinds
                if kind in kinds
            }
            if results := {kind: job.result() for kind, job in jobs.items()}:
                print(suite.scorecard(results), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
