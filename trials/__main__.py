"""`python -m trials [KIND ...]` prints the scorecard."""

import argparse
import zlib
from concurrent.futures import ProcessPoolExecutor

from trials.asking import Trial
from trials.kinds import KINDS, draw_river
from trials.promises import PROMISES
from trials.scorecard import Outcomes, scorecard

SCORECARD_SEED = 2026  # try a change on other seeds, so that it is not fitted to these rivers


def try_kind(kind: str, rivers: int, seed: int) -> list[Outcomes]:
    seeds = (zlib.crc32(f"{kind} {seed} {number}".encode()) for number in range(rivers))
    trials = (Trial(draw_river(KINDS[kind], own)) for own in seeds)
    return [[promise.happens(trial) for promise in PROMISES] for trial in trials]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m trials", description=__doc__)
    parser.add_argument("kinds", nargs="*", help="words in the names of the kinds to try")
    parser.add_argument("--rivers", type=int, default=200, help="of each kind")
    parser.add_argument("--seed", type=int, default=SCORECARD_SEED)
    parser.add_argument("--processes", type=int, choices=(1, 2), default=2)
    asked = parser.parse_args(arguments)
    kinds = [kind for kind in KINDS if any(word in kind for word in asked.kinds or [""])]
    if not kinds or asked.rivers < 1:
        parser.error(f"ask for at least one river, of one of these kinds: {'; '.join(KINDS)}")
    with ProcessPoolExecutor(asked.processes) as pool:
        jobs = {kind: pool.submit(try_kind, kind, asked.rivers, asked.seed) for kind in kinds}
        print(scorecard({kind: job.result() for kind, job in jobs.items()}))


if __name__ == "__main__":
    main()
