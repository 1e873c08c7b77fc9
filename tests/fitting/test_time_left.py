import pytest

from salmon_core.fitting.jobs.progress import Stage
from salmon_core.fitting.jobs.queue import JobStatus
from salmon_core.fitting.jobs.runner import run_job
from salmon_core.fitting.sampling import chains, nuts


def after(*reports):
    state = JobStatus(Stage.QUEUED, 0)
    for report in reports:
        state = state.advanced(*report)
    return state


def test_the_end_is_expected_at_the_pace_seen_so_far():
    state = after((Stage.SAMPLING, "10%", 100), (Stage.SAMPLING, "30%", 110))
    assert (state.share_done, state.expected_end) == pytest.approx((0.3, 145))
    resumed = after((Stage.SAMPLING, "500/600", 100), (Stage.SAMPLING, "510/600", 110))
    assert resumed.expected_end == pytest.approx(200)


@pytest.mark.parametrize(
    "then", [(Stage.RETRYING, "50%"), (Stage.SAMPLING, "5%"), (Stage.SAVING, "")]
)
def test_a_new_run_forgets_the_pace_of_the_last(then):
    state = after((Stage.SAMPLING, "10%", 100), (Stage.SAMPLING, "30%", 110), (*then, 120))
    assert state.seconds_left is None


@pytest.mark.slow
def test_the_sampler_counts_every_draw(job, monkeypatch):
    run, details = chains._run, []

    def with_a_last_beat(target, settings, heartbeat, **output):
        trace = run(target, settings, heartbeat, **output)
        heartbeat()
        return trace

    monkeypatch.setattr(chains, "_run", with_a_last_beat)
    monkeypatch.setattr(nuts, "_QUIET_SECONDS", 0)
    run_job(job, lambda stage, detail="": details.append(detail))
    assert [*filter(None, details)][-1] in ("95%", "100%")
