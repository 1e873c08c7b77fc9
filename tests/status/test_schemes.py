"""Each scheme against hand arithmetic or quadrature, and which scheme is in force."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from salmon_core import api
from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import using_language
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.answer import river_status
from salmon_core.status.schemes.answer import delete_scheme, give_scheme, save_scheme
from salmon_core.status.section import status_section
from salmon_core.status.settings import SCHEMES, Grade, Scheme
from tests.builders import river_of

OURS = Scheme(
    "<Ours> {0}", 2, "chance_of_mean",
    (Grade("{A}", "quota", 0.9, 2.0), Grade("B", "open", 0.9), Grade("C", "closed")),
)  # fmt: skip


def status_of(scheme, fish, stage="spawners", limit=100, **tables):
    rows = "".join(f"{2025 - len(fish) + n},{stage},{x}\n" for n, x in enumerate(fish))
    limits = f"year,limit_spawners\n1990,{limit}"
    river = river_of(estimates=f"year,stage,median\n{rows}", limits=limits, **tables)
    return river_status(river, stored_only, scheme)


def by_quadrature(fish, years_on):
    """The posterior of level, slope and log σ on a grid, with flat priors."""
    logs, years = np.log(np.array(fish) / 100), np.arange(len(fish)) - (len(fish) - 1) / 2
    level, slope, spread = np.meshgrid(
        logs.mean() + np.linspace(-0.7, 0.7, 141),
        np.polyfit(years, logs, 1)[0] + np.linspace(-0.25, 0.25, 141),
        np.geomspace(0.04, 1.5, 90),
    )
    weights = np.exp(
        sum(
            stats.norm.logpdf(y, level + slope * x, spread)
            for x, y in zip(years, logs, strict=True)
        )
    )
    poor_year = level + slope * (years[-1] + years_on) + stats.norm.ppf(0.2) * spread
    return weights[poor_year >= 0].sum() / weights.sum()


@pytest.mark.parametrize(
    ("fish", "grade"),
    [
        ([190, 135, 170, 215, 115, 150, 110, 145, 100, 125], "probably at risk"),
        ([95, 130, 80, 135, 110, 100, 150, 105, 160, 120], "probably not at risk"),
        ([300, 410, 280, 350, 390, 260, 330, 420, 310, 360], "not at risk"),
        ([130, 90, 110, 70, 95, 60, 80, 55, 70, 50], "at risk"),
    ],
)
def test_england_and_wales_by_quadrature(fish, grade):
    status = status_of("england-wales", [5000, *fish])  # the eleventh year back is left out
    assert status.p_above == pytest.approx(by_quadrature(fish, 0), abs=0.005)
    assert status.five_years_on.chance == pytest.approx(by_quadrature(fish, 5), abs=0.005)
    assert status.grade.name == grade and grade in status_section(status).answer


def test_a_trend_needs_five_years_and_bears_zeros_and_no_scatter():
    short = status_of("england-wales", [200, 210, 190, 220])
    assert (short.verdict, short.grade) == ("unknown", None)
    assert "needs 5 surveyed years out of 10, and it has 4" in status_section(short).answer
    assert status_of("england-wales", [200] * 10).grade.name == "not at risk"
    assert status_of("england-wales", [40, 20, 0, 10, 0, 0]).grade.name == "at risk"


@pytest.mark.parametrize(
    ("limit", "grade"), [(600, "open"), (1100, "catch and release"), (1500, "closed")]
)
def test_ireland_by_hand(limit, grade):
    """The surplus is of the run before fishing, so the 300 fish killed each year do not cut it."""
    runs = [900, 1200, 1000, 800, 1100]
    kept = "year,kept,released\n" + "".join(f"{year},300,0\n" for year in range(2019, 2025))
    status = status_of("ireland", [9000, *runs], "adults", limit, fishery=kept)
    coming = stats.t(4, np.log(runs).mean(), np.log(runs).std(ddof=1) * np.sqrt(1.2))
    assert status.p_above == pytest.approx(coming.sf(np.log(limit)), abs=0.002)
    assert status.surplus == pytest.approx(max(np.exp(coming.ppf(0.25)) - limit, 0), abs=1.5)
    assert status.grade.name == grade


@pytest.mark.parametrize(
    ("scheme", "fish", "grade"),
    [
        ("canada", [500, 99], "critical"),
        ("canada", [50, 101], "cautious"),
        ("canada", [50, 379], "cautious"),
        ("canada", [50, 381], "healthy"),
        ("norway", [150, 150, 150, 120], "large surplus"),
        ("norway", [150, 150, 150, 90], "target met"),
        ("norway", [900, 900, 90, 90], "target in doubt"),
        ("norway", [900, 90, 90, 90], "target probably missed"),
        ("norway", [90, 90, 90, 90], "target missed"),
        ("tana", [900, 90, 90, 90], "above"),
        ("scotland", [110, 110, 110, 110, 90], "grade 1"),
        ("scotland", [110, 110, 110, 90, 90], "grade 2"),
        ("scotland", [110, 110, 90, 90, 90], "grade 3"),
    ],
)
def test_the_cut_offs(scheme, fish, grade):
    assert status_of(scheme, fish).grade.name == grade


def test_the_scheme_asked_for_then_the_rivers_own_then_the_installations(salar, tmp_path):
    assert salar("status", "Scorff")["scheme"] == "default"
    save_scheme(OURS)
    assert salar("schemes", "--use", "<ours> {0}")["in_force"] == OURS.name
    with using_language("fr"):
        status = api.status("Scorff")
    assert status["scheme"] == OURS.name and OURS.name in status["labels"]
    api.report("Scorff", report := tmp_path / "report.html")
    assert "&lt;Ours&gt; {0}" in report.read_text()

    give_scheme(load_river("Scorff"), "Canada")
    assert [api.status(x)["scheme"] for x in ("Scorff", "Oir")] == ["canada", OURS.name]
    assert salar("status", "Scorff", "--scheme", "DEFAULT")["scheme"] == "default"
    with pytest.raises(InputError, match="in force for all rivers"):
        delete_scheme(OURS.name)
    api.schemes(use="default")
    delete_scheme(OURS.name)
    assert "The schemes are: default" in salar("status", "Oir", "--scheme", OURS.name, status=2)


def test_two_editors_do_not_overwrite_each_others_scheme():
    save_scheme(OURS)
    save_scheme(replace(OURS, years=3), seen=OURS)
    with pytest.raises(SalarError, match="meanwhile"):
        save_scheme(replace(OURS, years=4), seen=OURS)
    for name, seen in ((OURS.name, None), ("Norway", SCHEMES["norway"])):
        with pytest.raises(InputError, match="already a scheme"):
            save_scheme(replace(OURS, name=name), seen)
    assert api.schemes()["schemes"][-1]["years"] == 3


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"grades": OURS.grades[:2]}, "leave its cut-offs empty"),
        ({"grades": (OURS.grades[1], *OURS.grades[::2])}, "No river could be “{A}”"),
        ({"grades": (OURS.grades[0], Grade("{a}", "closed"))}, "Two grades"),
        ({"grades": (Grade("A", "closed", 75), OURS.grades[2])}, "least chance"),
        ({"statistic": "trend"}, "between 5 and 30"),
        ({"name": " "}, "Give a name"),
    ],
)
def test_a_scheme_that_cannot_work_is_refused(change, cause):
    with pytest.raises(InputError) as refusal:
        replace(OURS, **change)
    assert cause in str(refusal.value)
