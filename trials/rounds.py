"""What the yearly round promises: its schemes' chances and quota, and its reasons."""

from dataclasses import replace

from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.status.rounds.entries import Entry
from salmon_core.status.rounds.grading import blank_grading, grade_river
from salmon_core.status.rounds.reasons import previous_round
from salmon_core.status.settings import SCHEMES
from trials.asking import Trial
from trials.kinds import KINDS as RIVERS
from trials.kinds import LAST_YEAR, draw_river
from trials.promises import Promise

KINDS = {
    f"round: {kind}": kind
    for kind in (
        "steady, counter", "steady, rod catch", "falling, counter", "falling, rod catch",
        "mixed: sudden crash", "mixed: 5 to 8 years", "mixed: gaps or a blank catch",
    )
}  # fmt: skip


def round_trial(kind: str, seed: int) -> Trial:
    return Trial(draw_river(RIVERS[KINDS[kind]], seed))


def _surplus_misses(trial: Trial) -> bool | None:
    blank = blank_grading(trial.river, 0, SCHEMES["ireland"])
    entry = Entry(LAST_YEAR, grade_river(trial.river, blank, LAST_YEAR, stored_only, None))
    if not entry.quota:
        return None
    return trial.simulated.under(LAST_YEAR + 1, quota=entry.quota).attained(LAST_YEAR + 1) < 1


def _not_at_risk_meets_the_limit(trial: Trial) -> bool | None:
    status = replace(trial.status, scheme=SCHEMES["england-wales"])
    if not (status.year and status.grade and status.grade.name == "not at risk"):
        return None
    return trial.simulated.attained(status.year + 1) >= 1


def _reason_points_the_true_way(trial: Trial) -> bool | None:
    """A grade that moved is put down to a poorer year, or to a better one."""
    status = trial.status
    if not (status.year and status.grade) or status.year - 1 not in status.attained.years:
        return None
    before = previous_round(status, status.year, None)
    if before.grade == status.grade.name:
        return None
    is_better = trial.simulated.attained(status.year) > trial.simulated.attained(status.year - 1)
    return before.cause == "new_year" and (before.parts[-1].chance > 0) == is_better


PROMISES = (
    Promise("Ireland's quota misses", _surplus_misses, most=0.3),
    Promise("“not at risk” meets the limit next year", _not_at_risk_meets_the_limit, least=0.8),
    Promise("the reason points the true way", _reason_points_the_true_way, least=0.75),
)
