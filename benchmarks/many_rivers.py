"""Norway's 255 stocks over 32 years: one import, every status, the yearly round and its site."""

import os
import resource
import shutil
import time
from pathlib import Path

import pandas as pd
import psutil

from benchmarks.harness import running_browser, running_server
from benchmarks.measure import measured, seconds, show
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.paths import home
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.rivers.archives import norway
from salmon_core.rivers.archives.members import open_folder
from salmon_core.rivers.store.rivers import all_rivers, example_rivers, histories
from salmon_core.status.answer import river_status


def main() -> None:
    if not (reference := os.environ.get("SALAR_REFERENCE_DATA")):
        print("Skipped: SALAR_REFERENCE_DATA does not name the folder of upstream data")
        return
    histories()
    some, every = (in_our_columns(Path(reference), n) for n in (64, 255))
    quarter = measured("import", str(some), "--dry-run")[0]
    show(
        "reading 255 rivers, against 64",
        measured("import", str(every), "--dry-run")[0] / quarter,
        "times",
        4,
    )
    duration, memory = measured("import", str(every))
    show("importing 255 rivers", duration, "s", 30)
    show("importing 255 rivers, peak memory", memory, "MB", 1000)

    start, working, ends = time.perf_counter(), time.process_time(), []
    examples = example_rivers()
    for river in (river for river in all_rivers() if river.name not in examples):
        assert river_status(with_surveys(river), stored_only).verdict
        ends.append(time.perf_counter() - start)
    show(f"all {len(ends)} statuses, cold", ends[-1], "s", 6)
    show("all statuses, processor time", time.process_time() - working, "s", 6)
    show("all statuses, against a quarter of them", ends[-1] / ends[len(ends) // 4], "times", 4)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    show("all statuses, peak memory", peak, "MB", 1000)

    measured("schemes", "--use", "norway")
    rounds = _round_and_site()
    show("the round with its reasons, nothing cached, in a new process", rounds[0], "s", 10)
    show("the site", rounds[1], "s", 60)
    size = sum(x.stat().st_size for x in (home() / "site").rglob("*"))
    show("the site's size", size / 1e6, "MB", 30)
    _table("gradings cached", 4)
    shutil.rmtree(home() / "gradings")
    _table("nothing cached", None)
    show("closing the round", measured("round", "--close", "Benchmark")[0], "s")

    os.environ["SALAR_HOME"] = str(home() / "tenfold")
    measured("import", str(_tenfold(every)))
    measured("schemes", "--use", "norway")
    for what, once, tenfold in zip(("round", "site"), rounds, _round_and_site(), strict=True):
        show(f"the {what} of ten times the rivers", tenfold / once, "times", 12)


def _round_and_site() -> tuple[float, float]:
    return measured("round")[0], measured("publish", "-o", str(home() / "site"))[0]


def _table(state: str, target: float | None) -> None:
    with running_browser() as browser, running_server(home()) as server:
        page = browser.new_page()
        page.set_default_timeout(120_000)

        def open_table() -> None:
            page.goto(server.url)
            page.wait_for_selector(".rivers td")

        show(f"the table on a new server, {state}", seconds(open_table), "s", target)
        if target:
            show("the table after that", seconds(open_table, 5), "s", 1)
            show("the server's memory", psutil.Process(server.pid).memory_info().rss / 1e6, "MB")


def _tenfold(folder: Path) -> Path:
    (larger := folder.with_name("2550")).mkdir()
    for file in folder.iterdir():
        rows = pd.read_csv(file, dtype=str)
        copies = (rows.assign(river=rows["river"] + f" {copy}") for copy in range(10))
        pd.concat(copies).to_csv(larger / file.name, index=False)
    return larger


def in_our_columns(reference: Path, rivers: int) -> Path:
    """Some of Norway's stocks as five tidy files, which go through the whole reader."""
    files, folder = open_folder(reference / "norway"), home() / str(rivers)
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in norway.tables(files, norway.stocks(files).iloc[:rivers]).items():
        frame.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g")
    return folder


if __name__ == "__main__":
    main()
