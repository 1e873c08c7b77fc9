"""Simulated rivers on a loopback cluster of two workers: 50 against 5."""

from functools import partial

from benchmarks.loopback import running_cluster
from benchmarks.measure import seconds, show
from salmon_core import api
from salmon_core.common.paths import state_folder
from tests.builders import pairs_csv, simulated_pairs


def main() -> None:
    names, path = [f"Simulated {seed}" for seed in range(55)], state_folder() / "pairs.csv"
    for seed, name in enumerate(names):
        path.write_text(pairs_csv(*simulated_pairs(seed=seed)))
        api.import_river(path, name)
    times = []
    for rivers in (names[:5], names[5:]):
        with running_cluster(2) as (address, _workers):
            times.append(seconds(partial(api.fit, rivers, analyses=["limit"], scheduler=address)))
        show(f"{len(rivers)} rivers, on new workers", times[-1], "s")
    show("50 rivers against 5", times[1] / times[0], "times", 10)
    show("Not converged", len(api.fit(names, analyses=["limit"])["warnings"]), "")


if __name__ == "__main__":
    main()
