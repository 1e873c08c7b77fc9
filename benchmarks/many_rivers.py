"""Norway's 255 stocks over 32 years: one import, every status, and the Overview."""

import os
import resource
import time
from pathlib import Path

import psutil
from salmon_core.status.overview.answer import overview_row

from benchmarks.harness import running_browser, running_server, settle
from benchmarks.measure import measured, seconds, show
from salmon_core.abundance.answer import with_surveys
from salmon_core.common.paths import home
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.rivers.archives import norway
from salmon_core.rivers.archives.members import open_folder
from salmon_core.rivers.store.rivers import all_rivers, example_rivers, histories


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
        overview_row(with_surveys(river), stored_only)
        ends.append(time.perf_counter() - start)
    show(f"all {len(ends)} statuses, cold", ends[-1], "s", 10)
    show("all statuses, processor time", time.process_time() - working, "s", 10)
    show("all statuses, against a quarter of them", ends[-1] / ends[len(ends) // 4], "times", 4)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
    show("all statuses, peak memory", peak, "MB", 1000)

    with running_server(home()) as server, running_browser() as browser:
        page = browser.new_page()
        page.set_default_timeout(120_000)

        def open_overview() -> None:
            page.goto(server.url)
            settle(page)

        show("the Overview's first opening on a new server", seconds(open_overview), "s")
        show("the Overview after that", seconds(open_overview, 5), "s", 2)
        show("the server's memory", psutil.Process(server.pid).memory_info().rss / 1e6, "MB", 1000)


if __name__ == "__main__":
    main()


def in_our_columns(reference: Path, rivers: int) -> Path:
    """Some of Norway's stocks as five tidy files, which go through the whole reader."""
    files, folder = open_folder(reference / "norway"), home() / str(rivers)
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in norway.tables(files, norway.stocks(files).iloc[:rivers]).items():
        frame.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g")
    return folder
