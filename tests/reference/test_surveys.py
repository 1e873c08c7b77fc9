"""Servanty & Prévost (2016), Brun (2011) and the observatory's latest results, refitted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from salmon_core import api
from salmon_core.abundance.estimates import stage_table
from salmon_core.abundance.fitted import as_fitted, gap_to_file, survey_job, with_surveys
from salmon_core.fitting.jobs.service import obtain_fit
from salmon_core.ledger import stage_series
from salmon_core.rivers.store.rivers import load_river

pytestmark = pytest.mark.reference

# Brun's table A-I.5, 1984-2007, and the means and standard deviations of table V.7.
BRUN_RETURNS = [
    212.4, 144.0, 429.1, 245.9, 157.7, 401.0, 334.8, 247.0, 280.8, 536.8, 399.5, 252.0, 224.0,
    128.9, 179.8, 190.1, 189.6, 223.5, 441.8, 94.9, 113.7, 103.7, 82.5, 86.4,
]  # fmt: skip
BRUN_PARAMETERS = {
    "lower_redds_steadiness_effect": [(2.90, 0.93)],
    "upper_redds_steadiness_effect": [(12.65, 6.23)],
    "lower_redds_mean": [(1.19, 0.23)], "upper_redds_mean": [(1.94, 0.32)],
    "staying_below_mean": [(0.28, 0.05), (0.15, 0.02)],
    "staying_below_sd": [(0.63, 0.32), (0.29, 0.19)],
    "passing_mean": [(0.63, 0.04), (0.72, 0.05), (0.40, 0.06), (0.47, 0.11)],
    "passing_sd": [(0.64, 0.18), (0.88, 0.25), (0.72, 0.23), (1.32, 0.76)],
    "upper_split_mean": [(0.65, 0.05)], "upper_split_sd": [(0.69, 0.20)],
    "electrofishing_mean": [(0.24, 0.06)], "electrofishing_sd": [(0.80, 0.35)],
    "capture_mean": [(0.88, 0.02), (0.80, 0.04)], "capture_sd": [(0.57, 0.15), (0.80, 0.35)],
    "redd_flow_effect": [(0.93, 0.02)],
}  # fmt: skip


def fitted(river, survey):
    fit = obtain_fit(survey_job(river, survey), refit=True)
    print(river.name, survey, fit.convergence, fit.notes.get("calibration", ""))
    assert fit.convergence.converged
    return fit


def as_in_the_study(name, reference_data, last_year):
    """The archive's counts to that year, with the printed estimates and the study's priors."""
    printed = load_river(name)
    api.import_river(reference_data / "ore-diapfc", name)
    tables = {
        table: rows[rows["year"] <= last_year] if "year" in rows else rows
        for table, rows in load_river(name).tables.items()
        if table != "draws"
    }
    tables["settings"] = tables["settings"].replace({"value": {"mild": "study"}})
    return replace(printed, tables={**tables, "estimates": printed.table("estimates")})


def compared(river, fit, survey, stage=None, groups=("all",)):
    """Our summary and the one on file, by year and group."""
    fitted = as_fitted(river, survey, fit)
    ours = pd.concat(
        {g: stage_series(fitted, stage or survey, g).summary() for g in groups}, names=["group"]
    )
    theirs = stage_table(river, stage or survey).query("surveyed").set_index(["group", "year"])
    ours, theirs = ours.align(theirs[ours.columns], "inner", axis=0)
    gaps = gaps_between(ours, theirs)
    print(
        f"  {stage or survey}: typical {gaps.median():.1%}, worst {gaps.max():.1%} {gaps.idxmax()}"
    )
    return ours, theirs


def gaps_between(ours, theirs):
    return (ours["median"] / theirs["median"].clip(lower=1) - 1).abs()


def assert_close(ours, theirs, medians, limits=None):
    """Each tolerance is a share, or a number of fish if that is more."""
    for columns, tolerance in ((["median"], medians), (["q025", "q975"], limits)):
        if tolerance:
            excess = (ours - theirs)[columns].abs() - (tolerance[0] * theirs[columns]).clip(
                lower=tolerance[1]
            )
            assert (excess <= 0).all(axis=None), pd.concat(
                [ours[columns], theirs[columns]], axis=1
            )[(excess > 0).any(axis=1)]


def split(pair, years):
    among = pair[0].index.get_level_values("year").isin(years)
    return [frame[among] for frame in pair], [frame[~among] for frame in pair]


@pytest.mark.parametrize(
    ("name", "median", "limits"),
    [("Oir", 0.02, 0.06), ("Bresle", 0.03, 0.08), ("Scorff", 0.02, 0.08)],
)
def test_smolts(name, median, limits):
    fit = fitted(river := load_river(name), "smolts")
    unmeasured, measured = split(compared(river, fit, "smolts"), fit.notes["hierarchy_only"])
    assert_close(*measured, (median, 0), (limits, 0))
    assert_close(*unmeasured, (0.15, 0))


def test_bresle_adults():
    fit = fitted(river := load_river("Bresle"), "adults")
    partial, usual = split(compared(river, fit, "adults", groups=("1SW", "MSW")), [2000, 2001])
    assert_close(*usual, (0.05, 3), (0.20, 4))
    assert_close(*partial, (0.10, 3), (0.20, 4))


def test_scorff_adults(reference_data):
    fit = fitted(river := as_in_the_study("Scorff", reference_data, 2014), "adults")
    for stage in ("adults", "spawners"):
        assert_close(*compared(river, fit, "adults", stage, ("1SW", "MSW")), (0.10, 7), (0.15, 12))


def test_scorff_parr(reference_data):
    fit = fitted(river := as_in_the_study("Scorff", reference_data, 2014), "parr")
    ours, theirs = compared(river, fit, "parr")
    print("  gap", gap_to_file(river, "parr", fit))
    assert_close(ours, theirs, (0.20, 0))
    assert ours["median"].between(theirs["q025"], theirs["q975"]).all()


@pytest.mark.parametrize(("name", "survey"), [("Oir", "adults"), ("Oir", "parr")])
def test_series_without_a_stated_tolerance_fall_in_the_printed_intervals(
    name, survey, reference_data
):
    fit = fitted(river := as_in_the_study(name, reference_data, 2014), survey)
    ours, theirs = compared(river, fit, survey, groups=fit.notes["groups"])
    inside = ours["median"].between(theirs["q025"], theirs["q975"]).mean()
    catchability = {n: np.median(fit.draws(n)) for n in fit.posterior if "pass_" in n}
    print("  gap", gap_to_file(river, survey, fit), "inside", inside, catchability)
    assert inside >= 0.9


def test_nivelle_parr_with_the_studys_bound_on_density(reference_data):
    fit = fitted(river := as_in_the_study("Nivelle", reference_data, 2014), "parr")
    ours, theirs = compared(river, fit, "parr")
    gap, drop = gap_to_file(river, "parr", fit), np.median(fit.draws("later_pass_effect"))
    outside = ~ours["median"].between(theirs["q025"], theirs["q975"])
    print("  gap", gap, "drop", drop, pd.concat([ours, theirs], axis=1)[outside].to_string())
    assert abs(gap) < 0.02 and drop == pytest.approx(0.55, abs=0.05) and outside.mean() <= 0.1
    assert (stage_table(with_surveys(river), "parr")["basis"] == "fitted").all()


def test_the_scorff_parr_gap_closes_with_the_published_calibration(reference_data, monkeypatch):
    from salmon_core.abundance.surveys import parr_stations

    calibrate = parr_stations._calibrate

    def published(*arguments):
        fit, medians = (
            calibrate(*arguments),
            {"index_intercept": -0.153, "index_width_exponent": 0.420},
        )
        moved = {n: fit.posterior[n] - np.median(fit.posterior[n]) + x for n, x in medians.items()}
        return replace(fit, posterior={**fit.posterior, **moved})

    monkeypatch.setattr(parr_stations, "_calibrate", published)
    fit = fitted(river := as_in_the_study("Scorff", reference_data, 2014), "parr")
    print("  gap", gap := gap_to_file(river, "parr", fit), fit.notes["check"]["p"])
    assert abs(gap) < 0.03


def test_the_scorff_parr_rest_on_an_efficiency_that_falls(reference_data):
    """Its calibration has two passes, which cannot measure that fall: the prior decides."""
    river = as_in_the_study("Scorff", reference_data, 2014)
    mild = river.table("settings").replace({"value": {"study": "mild"}})
    fit = fitted(river := replace(river, tables={**river.tables, "settings": mild}), "parr")
    print("  gap", gap := gap_to_file(river, "parr", fit))
    assert -0.4 < gap < -0.15


def test_nivelle_spawners_of_the_thesis(reference_data):
    river = as_in_the_study("Nivelle", reference_data, 2007)
    trapping = river.table("trapping").query("year != 2000")
    fit = fitted(replace(river, tables={**river.tables, "trapping": trapping}), "adults")
    totals = fit.draws("total").sum(axis=-1).mean(axis=0)
    assert totals == pytest.approx(np.delete(BRUN_RETURNS, 2000 - 1984), rel=0.04)
    for name, published in BRUN_PARAMETERS.items():
        is_logit = name.endswith("_mean") and "redds" not in name
        ours = (expit(fit.draws(name)) if is_logit else fit.draws(name)).mean(axis=0)
        means, sds = np.array(published).T
        assert (np.abs(ours - means) <= 0.75 * sds).all(), (name, ours)


# The least and the most that the typical gap may be. Above 5%, docs/validation.md gives the cause.
ARCHIVE_GAPS = {
    ("Bresle", "adults"): (0.12, 0.22),  # the observatory's sexing step, which we do not copy
    ("Oir", "adults"): (0, 0.05),
    ("Scorff", "adults"): (0, 0.08),
    ("Nivelle", "adults"): (0, 0.02),
    ("Bresle", "smolts"): (0, 0.02),
    ("Oir", "smolts"): (0, 0.02),
    ("Scorff", "smolts"): (0, 0.02),
    ("Oir", "parr"): (0, 0.05),
    ("Scorff", "parr"): (0, 0.05),
    ("Nivelle", "parr"): (0, 0.05),
}


@pytest.mark.parametrize(("name", "survey"), ARCHIVE_GAPS)
def test_the_whole_archive_against_the_observatorys_latest(name, survey, reference_data):
    api.import_river(reference_data / "ore-diapfc", name)
    fit = fitted(river := load_river(name), survey)
    ours, theirs = compared(river, fit, survey, groups=fit.notes["groups"])
    print("  gap", gap_to_file(river, survey, fit), "check", fit.notes["check"]["p"])
    least, most = ARCHIVE_GAPS[name, survey]
    assert least <= gaps_between(ours, theirs).median() <= most
    counts = (
        river.table("electrofishing")
        if survey == "parr"
        else river.table("trapping").query("stage == @survey")
    )
    assert fit.notes["years"][-1] == counts["year"].max()
