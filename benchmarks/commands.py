"""Commands that need no new fit, from launch to exit."""

import statistics

from benchmarks.measure import measured, show
from salmon_core.rivers.store.rivers import histories

COMMANDS = (
    "--help",
    "rivers",
    "abundance Scorff",
    "limit Nivelle",
    "project Allier",
    "project Nivelle",
    "status Scorff",
    "ocean simulated",
)


def main() -> None:
    histories()
    for command in COMMANDS:
        show(
            f"salar {command}",
            statistics.median(measured(*command.split())[0] for _run in range(3)),
            "s",
            0.8,
        )


if __name__ == "__main__":
    main()
