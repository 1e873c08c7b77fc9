"""The yearly round: its table, its reasons, its review and its closing."""

from itertools import pairwise

import pytest

from salmon_core import api
from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.ledger import today
from salmon_core.rivers.store.rivers import load_river
from salmon_core.status.rounds import answer, cache, grading
from salmon_core.status.rounds.answer import Review, close_round, draft_round, review_river
from tests.builders import river_of
from tests.status.nation import SPAWNERS, add, entry_of, nation_csv, rivers_of

CATCH = "year,kept,released\n" + "".join(f"{y},{150 + y % 3 * 20},40\n" for y in range(2015, 2025))


@pytest.fixture
def nation(tmp_path):
    add(tmp_path, nation_csv())


def test_each_river_has_its_grade_its_last_one_and_its_rule(nation, salar):
    found = salar("round")
    rows = [(x["name"], x["previous_grade"], x["grade"], x["rule"]) for x in found["rivers"]]
    assert rows == [
        ("Ellé", "above", "below", "closed"),  # those that moved, and the lowest first
        ("Steir", "above", "below", "closed"),
        ("Odet", "below", "below", "closed"),
        ("Goyen", "below", "below", "closed"),
        ("Aven", "above", "above", "open"),
    ]
    assert found["rivers"][0]["reason"].startswith("A poorer year, 2024")
    assert "0 moved up and 2 down in 2024" in found["answer"]
    assert [*found["figures"].values()][:2] == [str(305 + 60 + 20 + 70 + 95), "500"]
    assert rivers_of(salar("round", "--year", 2021))["Steir"]["grade"] == "below"


@pytest.mark.parametrize("scheme", ["default", "norway", "england-wales", "ireland", "canada"])
def test_a_row_tells_what_the_rivers_own_pages_tell(tmp_path, scheme):
    add(tmp_path, CATCH, "Léguer")
    add(tmp_path, "year,limit_spawners\n2000,250", "Léguer")
    (row,), status = api.round(scheme=scheme)["rivers"], api.status("Léguer", scheme=scheme)
    assert [row[x] for x in ("grade", "verdict", "p_above")] == [
        status[x] for x in ("grade", "verdict", "p_above")
    ]
    assert row["spare_catch"] == api.forecast("Léguer")["spare_catch"] > 0
    assert row["quota"] == (
        status["surplus"] and min(status["surplus"], row["spare_catch"])
    ) and row["labels"] == ["Default catch rate"]


def test_an_earlier_round_uses_no_later_year(tmp_path):
    add(tmp_path, nation_csv(last_year=2023))
    then = api.round(scheme="norway")["rivers"]
    add(tmp_path, nation_csv())
    again = api.round(scheme="norway", year=2023)["rivers"]
    assert [x | {"data_version": 1} for x in again] == then


DOUBLED = "year,limit_spawners\n" + "\n".join(f"{year},200" for year in range(2018, 2025))


@pytest.mark.parametrize(
    ("in_2022", "revision", "cause", "words", "part"),
    [
        (50, "", "year_left", "A better year, 2020, left the window", 1 / 3 - 2 / 4),
        (150, "year,spawners\n2021,50\n2022,50", "data", "Corrected data", 1 / 4 - 3 / 4),
        (150, DOUBLED, "limit", "A new limit", 0 - 3 / 4),
    ],
)
def test_the_largest_cause_is_named_and_the_parts_add_up(
    tmp_path, in_2022, revision, cause, words, part
):
    """With exact counts, Norway's statistic is the share of the years that met the limit."""
    fish = {"Test": [50, 50, 150, 150, in_2022, 50, 50]}
    add(tmp_path, nation_csv(fish, 2023))
    api.schemes(use="norway")
    api.close_round("The committee")
    add(tmp_path, nation_csv(fish))
    if revision:
        add(tmp_path, revision, "Test")
    (row,) = api.round()["rivers"]
    parts = {x["cause"]: x["chance"] for x in row["parts"]}
    assert (row["cause"], row["moved"]) == (cause, -1) and row["reason"].startswith(words)
    assert parts[cause] == pytest.approx(part)
    assert row["previous_p_above"] + sum(parts.values()) == pytest.approx(row["p_above"])


def test_several_revisions_at_once_are_told_apart(tmp_path):
    """Each part equals the change that it makes alone, in the order of the steps."""
    rate = "assumption,low,likely,high\ncatch_rate,{0},{1},{2}"
    add(tmp_path, CATCH, "Léguer")
    add(tmp_path, "year,limit_spawners\n2000,400", "Léguer")
    add(tmp_path, rate.format(0.2, 0.3, 0.4), "Léguer")
    chances = [api.close_round("The committee")["rivers"][0]["p_above"]]
    for text in (
        "year,kept,released\n2024,200,40",
        rate.format(0.3, 0.4, 0.6),
        "year,limit_spawners\n2000,330",
    ):
        add(tmp_path, text, "Léguer")
        chances.append(api.status("Léguer")["p_above"])
    add(tmp_path, "year,kept,released\n2025,180,40", "Léguer")
    (row,) = api.round()["rivers"]
    chances.append(row["p_above"])
    assert [x["cause"] for x in row["parts"]] == ["data", "assumptions", "limit", "new_year"]
    steps = [after - before for before, after in pairwise(chances)]
    assert [x["chance"] for x in row["parts"]] == pytest.approx(steps, abs=1e-6)
    assert row["cause"] == "assumptions"


def test_a_limit_revised_for_the_new_year_and_a_new_scheme_are_causes(nation, tmp_path):
    add(tmp_path, "year,limit_spawners\n2024,400", "Aven")
    assert rivers_of(api.round())["Aven"]["cause"] == "limit"
    api.close_round("The committee", year=2023)
    api.schemes(use="canada")
    assert rivers_of(api.round())["Goyen"]["reason"].startswith("A new scheme")


def test_a_good_grade_before_a_poor_forecast_is_flagged(tmp_path):
    add(tmp_path, nation_csv({"Falling": [700, 520, 380, 270, 200, 145, 103], **SPAWNERS}))
    rivers = rivers_of(api.round())
    assert (rivers["Falling"]["grade"], rivers["Falling"]["spare_catch"]) == ("above", 0)
    assert rivers["Falling"]["flags"] == ["spares_nothing"] and rivers["Aven"]["flags"] == []


def test_a_closed_round_never_changes_and_a_correction_makes_an_edition(nation, tmp_path, salar):
    with pytest.raises(InputError, match="reason"):
        review_river(entry_of("Steir"), Review(grade="uncertain"))
    review_river(entry_of("Steir"), Review(grade="uncertain", reason="The counter flooded."))
    first = salar("round", "--close", "The committee")
    steir = rivers_of(first)["Steir"]
    assert (steir["grade"], steir["rule"], steir["data_version"]) == (
        "uncertain",
        "catch_and_release",
        1,
    )
    assert "Nothing differs from edition 1" in salar("round", "--close", "Again", status=2)

    add(tmp_path, "year,spawners\n2024,160", "Ellé")
    api.rename_river("Odet", "Jet")
    api.backup(backup := tmp_path / "backup.zip")
    api.delete_river("Aven")
    api.restore(backup)
    assert salar("round") == first and first["closed_by"] == "The committee"

    second = api.close_round("The chair")
    assert second["edition"] == 2 and rivers_of(second)["Ellé"]["grade"] == "above"
    assert [x.split(";")[0] for x in second["differences"]] == [
        "Ellé: grade below → above",
        "Jet: name Odet → Jet",
    ]
    assert salar("round", "--edition", 1) == first
    assert "no edition 3" in salar("round", "--edition", 3, status=2)


def test_two_editors_do_not_overwrite_each_other(nation, tmp_path):
    seen, draft = entry_of("Odet"), draft_round(stored_only)
    review_river(seen, Review(seen.grading.gist, note="First"))
    with pytest.raises(SalarError, match="meanwhile"):
        review_river(seen, Review(note="Second"))
    with pytest.raises(SalarError, match="Odet changed meanwhile"):
        close_round(draft, "One")
    assert entry_of("Odet").review.note == "First" and entry_of("Odet").is_checked

    draft = draft_round(stored_only)
    add(tmp_path, "year,spawners\n2024,160", "Odet")
    assert not entry_of("Odet").is_checked  # what was checked is no longer what it says
    with pytest.raises(SalarError, match="Odet changed meanwhile"):
        close_round(draft, "One")

    one, other = draft_round(stored_only), draft_round(stored_only)
    assert other.follows is None
    close_round(one, "One")
    with pytest.raises(SalarError, match="closed this round meanwhile"):
        close_round(other, "Other")


def test_the_rule_is_todays_fishing_until_its_season_is_on_record(tmp_path):
    add(tmp_path, CATCH, "Léguer")
    add(tmp_path, "year,limit_spawners\n2000,2500", "Léguer")
    before = api.status("Léguer")["years"]
    api.close_round("The committee")
    found = api.forecast("Léguer")
    chances = {x["name"]: x["p_above"] for x in found["rules"]}
    assert (
        today(load_river("Léguer")).fishing.killed == 0 and chances["as_today"] == chances["closed"]
    )
    assert "closed, by the rule for 2025" in " ".join(found["notes"])
    assert api.status("Léguer")["years"] == before
    add(tmp_path, "year,kept,released\n2025,150,40", "Léguer")
    assert today(load_river("Léguer")).fishing.killed > 0.2


@pytest.mark.parametrize(
    ("last_catch", "rule", "killed"),
    [
        (300, "open,,", 0.3),
        (0, "open,,", 0.3),
        (300, "catch_and_release,,", 0.3 * 0.07),
        (300, "release_msw,,", 0.3 * (0.8 + 0.2 * 0.07)),
        (300, "quota,100,800", 0.125),
        (300, "quota,500,", 0.5),
        (300, "quota,5,", 0.005),
        (0, "catch_and_release,,", 0.3 * 0.07),  # it reopens, at the rate of its last season
    ],
)
def test_what_each_rule_kills(last_catch, rule, killed):
    river = river_of(
        estimates="year,stage,median\n2022,adults,1000\n2023,adults,1000\n2024,adults,1000",
        fishery=f"year,kept,released\n2022,300,0\n2023,300,0\n2024,{last_catch},0",
        rules=f"year,rule,quota,expected_run\n2025,{rule}",
    )
    assert today(river).fishing.killed == pytest.approx(killed, rel=0.01)


def test_a_closed_season_is_no_year_without_salmon_and_a_good_grade_reopens(tmp_path):
    add(tmp_path, CATCH, "Léguer")
    add(tmp_path, "year,limit_spawners\n2000,250", "Léguer")
    killed = today(load_river("Léguer")).fishing.killed
    review_river(entry_of("Léguer"), Review(rule="closed", reason="A parasite"))
    api.close_round("The committee")
    assert "A parasite" in api.status("Léguer")["answer"]
    add(tmp_path, "year,kept,released\n2025,0,0", "Léguer")
    status = api.status("Léguer")
    assert status["year"] == 2024 and not any("falls to 0" in x for x in status["warnings"])
    (row,) = api.close_round("The committee", year=2025)["rivers"]
    assert row["rule"] == "open" and {"reopens", "was_overridden", "old"} <= set(row["flags"])
    assert today(load_river("Léguer")).fishing.killed == pytest.approx(killed)


def test_a_sudden_zero_is_a_closure_unless_someone_fished(tmp_path):
    add(tmp_path, CATCH + "2025,0,0", "Léguer")
    add(tmp_path, "year,limit_spawners\n2000,250", "Léguer")
    status = api.status("Léguer")
    assert status["year"] == 2024 and "falls to 0 at once in 2025" in status["warnings"][0]
    add(tmp_path, "year,kept,released,rod_days\n2025,0,0,900", "Léguer")
    assert [api.status("Léguer")[x] for x in ("year", "verdict")] == [2025, "below"]


def test_two_rivers_that_differ_by_an_accent_are_named_in_the_refusal(tmp_path):
    with pytest.raises(InputError, match="read as one river"):
        add(tmp_path, "River,Year,Spawners\nÅ,2024,300\nA,2024,20\nAven,2024,50")


def test_a_falling_run_cuts_the_surplus(tmp_path):
    add(tmp_path, nation_csv({"Falling": [900, 700, 540, 420, 330, 250, 190]}))
    (row,), surplus = (
        api.round(scheme="ireland")["rivers"],
        api.status("Falling", scheme="ireland")["surplus"],
    )
    assert 0 < row["quota"] == row["spare_catch"] < surplus / 2


def test_an_old_count_gives_no_quota(tmp_path):
    add(tmp_path, nation_csv({"Old": SPAWNERS["Aven"][:4], "New": SPAWNERS["Aven"]}))
    rivers = rivers_of(api.round(scheme="ireland"))
    assert rivers["New"]["quota"] > 150 and rivers["Old"]["grade"] == "open"
    assert (rivers["Old"]["quota"], rivers["Old"]["rule"]) == (None, "catch_and_release")


def test_one_rivers_fault_marks_its_row_alone(nation, tmp_path, monkeypatch):
    add(tmp_path, "setting,value\nscheme,mislaid", "Goyen")
    add(tmp_path, "year,spawners\n2024,10", "No limit")
    forecast = grading.forecast
    monkeypatch.setattr(
        grading,
        "forecast",
        lambda river, *x, **y: 1 / (river.name != "Odet") and forecast(river, *x, **y),
    )
    rivers = rivers_of(api.close_round("The committee"))
    assert "no scheme called “mislaid”" in rivers["Goyen"]["problem"] and rivers["Odet"]["problem"]
    assert {x for x, row in rivers.items() if not row["grade"]} == {"Goyen", "Odet", "No limit"}
    assert rivers["No limit"]["reason"] == "It has no conservation limit."
    assert [rivers[x]["rule"] for x in ("Odet", "Ellé")] == [None, "closed"]


def test_only_the_rivers_that_changed_are_graded_again(nation, tmp_path, home, monkeypatch):
    first, graded, grade_river = api.round(), [], answer.grade_river
    monkeypatch.setattr(
        answer, "grade_river", lambda x, *more: graded.append(x.name) or grade_river(x, *more)
    )
    cache._read.cache_clear()  # as on a new server
    assert api.round() == first and graded == []
    add(tmp_path, "year,spawners\n2024,160", "Ellé")
    assert rivers_of(api.round())["Ellé"]["grade"] == "above" and graded == ["Ellé"]
    next(home.glob("gradings/*")).write_text("{damaged")
    cache._read.cache_clear()
    assert rivers_of(api.round())["Aven"] == rivers_of(first)["Aven"]


def test_the_examples_are_neither_closed_nor_published(salar, tmp_path):
    assert "Scorff" in rivers_of(salar("round"))
    for command in (("round", "--close", "Me"), ("publish", "-o", tmp_path / "site")):
        assert "example rivers are in no round" in salar(*command, status=2)
