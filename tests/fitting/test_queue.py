"""No fit holds the queue for ever."""

import time
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from salmon_core import api
from salmon_core.common.errors import FitError, InputError
from salmon_core.fitting.jobs import queue, service, time_limit, worker
from salmon_core.fitting.jobs.cache import stored_fit
from salmon_core.fitting.jobs.job import SamplerSettings
from salmon_core.fitting.jobs.progress import Stage
from salmon_core.language import using_language
from salmon_core.rivers.schema.settings import parse_settings
from tests.builders import pairs_csv
from tests.waiting import eventually

STOCK = np.arange(1, 9) * 100.0


def long_job(job, river):
    return replace(job, model="life_cycle", settings={"name": river}, river=river)


@pytest.mark.parametrize(
    ("stock", "recruits"),
    [
        ([100] * 8, [300] * 8),
        ([100, 200] * 4, [300, 500] * 4),
        (STOCK, [300] * 8),
        (STOCK, 3 * STOCK),
        (STOCK, 4 * STOCK / (1 + STOCK / 500)),
        (STOCK, 4 * STOCK * np.exp(-STOCK / 500)),
    ],
)
def test_a_series_with_no_scatter_is_refused_unfitted(stock, recruits, tmp_path, monkeypatch):
    monkeypatch.setattr(service, "run_job", None)
    (file := tmp_path / "pairs.csv").write_text(pairs_csv(stock, recruits))
    api.import_river(file, "Flat")
    for source in (file, "Flat"):
        with pytest.raises(InputError, match="no scatter"):
            api.conservation_limit(source)
    assert api.status("Flat")["verdict"] == "unknown"


@pytest.mark.parametrize(
    "text",
    [
        "year,adults\n2019,10\n2200,12",
        "year,area_m2\n2200,12000",
        "Series,2018,2019,2200\nAdults,10,11,12",
        "date,adults\n2019-06-01,10\n2200-06-01,12",
    ],
)
def test_a_far_year_is_refused_with_the_range(text, tmp_path):
    (file := tmp_path / "far.csv").write_text(text)
    with pytest.raises(InputError, match=f"2200.* from 1800 to {date.today().year + 20}"):
        api.import_river(file, "Far")


def test_a_far_year_that_is_already_stored_still_opens():
    stored = pd.DataFrame({"setting": ["regime_year"], "value": ["2200"]})
    assert parse_settings(stored).regime_year == 2200


def test_quick_fits_go_first_and_the_others_are_told_what_is_ahead(job):
    first, second = long_job(job, "Allier"), long_job(job, "Oir")
    for one in (first, second, job):
        queue.submit(one)
    assert queue.ahead_sentence(job.key) == ""
    assert queue.ahead_sentence(second.key) == (
        "2 fits are ahead of it: a stock-recruitment curve (Nivelle), a life cycle (Allier)."
    )
    assert queue.claim() == job.key
    queue.finish(job.key)
    with using_language("fr"):
        assert queue.ahead_sentence(second.key).startswith("1 ajustement passe avant lui")
    assert queue.claim(only_quick=True) is None and queue.claim() == first.key


def test_the_limit_grows_with_the_fit_and_can_be_set(job, monkeypatch):
    small = replace(job, data={})
    assert time_limit.time_limit(small) == 120
    assert time_limit.time_limit(replace(job, data={"stock": np.ones((20, 100))})) == 240
    assert time_limit.time_limit(replace(small, sampler=SamplerSettings(draws=9000))) == 240
    assert time_limit.time_limit(long_job(small, "Oir")) == 1800
    monkeypatch.setenv("SALAR_FIT_MINUTES", "0.5")
    assert time_limit.time_limit(small) == 30
    for wrong in ("soon", "0", "nan"):
        monkeypatch.setenv("SALAR_FIT_MINUTES", wrong)
        with pytest.raises(InputError, match="SALAR_FIT_MINUTES"):
            time_limit.time_limit(small)


def test_only_a_fit_s_own_sampling_counts(monkeypatch):
    now = [0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])

    def wait(seconds):
        now[0] += seconds

    report = time_limit.limited(lambda *_how_far: wait(100), 10)  # another fit passes each time
    for stage, seconds in ((Stage.COMPILING, 500), (Stage.SAMPLING, 6), (Stage.RETRYING, 6)):
        report(stage)
        wait(seconds)
    with pytest.raises(time_limit.OutOfTime):
        report(Stage.RETRYING)


def test_a_fit_that_no_longer_answers_ends_its_worker(job, monkeypatch):
    exits = []
    monkeypatch.setenv("SALAR_FIT_MINUTES", "0.0001")
    monkeypatch.setattr(worker, "_COMPILING_SECONDS", 0.01)
    monkeypatch.setattr(worker.os, "_exit", exits.append)

    def hang(_job, report):
        eventually(lambda: exits)
        report(Stage.SAMPLING)

    monkeypatch.setattr(worker, "run_job", hang)
    queue.submit(job)
    worker.work_on(queue.claim())
    assert "time limit" in queue.status(job.key).reason


@pytest.mark.slow
def test_an_endless_fit_is_stopped_in_the_worker_and_in_a_command(job, monkeypatch):
    monkeypatch.setenv("SALAR_FIT_MINUTES", "0.00001")
    endless = replace(job, sampler=SamplerSettings(tune=3_000_000))
    queue.submit(endless)
    worker.work_on(queue.claim())
    assert "time limit" in queue.status(endless.key).reason and not queue.active_jobs()
    with pytest.raises(FitError, match="time limit"):
        service.obtain_fit(endless)


@pytest.mark.slow
def test_a_quick_fit_passes_a_long_one_that_is_sampling(job, monkeypatch):
    """The two share a graph, and the quick one's draws are those that it gives alone."""
    quick = replace(job, sampler=SamplerSettings(tune=300, draws=500))
    alone = service.obtain_fit(quick).draws("kappa")
    endless = replace(job, sampler=SamplerSettings(tune=3_000_000))
    monkeypatch.setattr(type(job), "is_quick", property(lambda one: one.key == quick.key))
    advance, seen = queue.advance, []

    def watching(key, stage, detail=""):
        if (key, stage) == (endless.key, Stage.SAMPLING):
            seen.append(list(queue.active_jobs()))
            if len(seen) == 2:  # its chains are running
                monkeypatch.setattr(worker, "run_job", lambda *x: (ran.append(x[0]), run_job(*x)))
                queue.submit(quick)
            elif len(seen) == 3:
                queue.cancel(key)
        advance(key, stage, detail)

    run_job, ran = worker.run_job, []
    monkeypatch.setattr(queue, "advance", watching)
    queue.submit(endless)
    worker.work_on(queue.claim())
    assert [one.key for one in ran] == [quick.key] and seen[-1] == [endless.key]
    np.testing.assert_array_equal(stored_fit(quick.key).draws("kappa"), alone)
