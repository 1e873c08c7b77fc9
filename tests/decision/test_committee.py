"""A decision between all of a river's options, with their costs."""

from collections import ChainMap
from itertools import product

import numpy as np
import pytest

from salmon_core import api
from salmon_core.abundance.answer import surveyed_river
from salmon_core.decision import wording as words
from salmon_core.decision.answer import Stakeholder, ask, decide
from salmon_core.decision.committee import Committee
from salmon_core.decision.section import decision_section
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.language import signed
from salmon_core.lifecycle.answer import project, scenario_basis
from salmon_core.lifecycle.weighing.costs import wild_adults
from salmon_core.rivers.store.rivers import load_river

EXAMPLE = "Simulated river"


def decided(name=EXAMPLE, levers=None, **more):
    return decide(ask(scenario_basis(surveyed_river(name), stored_only), levers=levers, **more))


def test_every_dam_is_an_option_and_the_table_is_that_of_the_scenarios_page():
    decision = decided()
    rows = words.option_table(decision, decision.ranked, in_full=True).numbers.set_index("Option")
    assert {"Today's management", "Remove Moulin", "Remove Rochefort"} <= {
        *rows.index.str.lstrip("★ ")
    }
    for row in decision.short_list:
        found = project(decision.question.basis, row.scenario)
        assert (row.gain, row.cost) == (found.difference.adults, found.cost)
        assert row.risk == found.glance(found.scenario).risk
        assert row.interval == pytest.approx(
            [found.difference.paired[x] for x in ("q025", "q975")], abs=0.01
        )


def test_the_search_finds_what_brute_force_does():
    groups = [
        [{}, {"stocking": 0}, {"stocking": 2}], [{}, {"passage": 1}], [{}, {"passage:Moulin": 1}],
        [{}, {"habitat": 0.2}], [{}, {"release": 1}],
    ]  # fmt: skip
    every = {str(at): dict(ChainMap(*parts)) for at, parts in enumerate(product(*groups))}
    searched, brute = decided(), decided(options=every)
    for budget in range(0, 2_600_000, 100_000):
        best = [row.scenario for row in brute.within(budget).tied]
        assert searched.within(budget).choice.scenario in best, budget
    for row in (x for x in brute.efficient if not x.is_unproven):
        most = max(x.outcome.typical for x in searched.efficient if x.price <= row.price + 1)
        assert most >= 0.98 * row.outcome.typical


def test_costs_by_hand():
    prices = {"cost_barrier": 1000, "cost_generation": 100, "discount_rate": 0.05}
    cost = api.project(EXAMPLE, passage=1, levers=prices)["cost"]
    annuity = (1 - 1.05**-20) / (1 - 1 / 1.05)
    assert (cost["once"], cost["yearly"]) == (1000, 100)
    assert cost["extra"] == pytest.approx(1000 + 100 * annuity)
    stopped = api.project(EXAMPLE, stocking=0, levers={"cost_fry": 0, "cost_hatchery": 700})["cost"]
    assert (stopped["extra"], stopped["yearly"], stopped["total"]) == (-14_000, -700, 0)
    assert api.project(EXAMPLE, levers={"catch_rate": 0})["cost"]["extra"] == 0


def test_the_price_and_the_budget_decide():
    assert decided().choice.scenario.get("passage") == 1
    assert "passage" not in decided(levers={"cost_barrier": 5e8}).choice.scenario
    within = decided(budget=300_000)
    # Closing the hatchery would pay for the dam over the years, but not on the day.
    assert max(max(x.price, x.cost.once) for x in within.rows) <= 300_000 < within.next_buy.outlay
    assert any(x.price < 300_000 < x.cost.once for x in within.every)
    assert within.next_buy.gain > within.choice.gain and not within.next_buy.is_unproven
    assert max(x.gain for x in within.rows if not x.is_unproven) in [
        x.gain for x in within.short_list
    ]


def test_unproven_stocking_cannot_win_under_any_name_and_the_answer_says_why():
    decision = decided(options={"Today": {}, "Fry": {"fry": 400_000}}, levers={"cost_fry": 0})
    assert decision.choice.option.name == "Today" and decision.rows[1].gain > 0
    assert "unproven stocking" in words.nobodys_choice_sentence(decided())


def test_an_option_with_no_price_is_nobodys_first_choice():
    decision = decided("Allier", {"cost_habitat": 1})
    assert any(row.lacks_a_price for row in decision.rows)
    assert [row.option.scenario for row in decision.favourites] == [{"habitat": 0.2}] * 3


def test_a_choice_that_rests_on_an_assumed_passage_is_tried_with_a_milder_dam():
    decision = decided(budget=900_000)
    other = decision.under_doubts["milder dams"]
    assert decision.choice.scenario["passage"] == 1 and "passage" not in other.scenario
    assert other.price == next(x.price for x in decision.rows if x.option == other.option)


def test_the_hatcherys_worth_comes_with_its_interval():
    decision = decided()
    stopped = project(decision.question.basis, {"stocking": 0})
    added = (wild_adults(stopped.today) - wild_adults(stopped.chosen)) / 20
    low, high = map(signed, np.quantile(added, [0.025, 0.975]))
    assert f"It adds {low} to {high} wild adults a year." in words.hatchery_sentence(decision)


def test_anglers_who_must_release_are_shown_the_fish_that_they_give_up():
    decision = decided(budget=1_000_000)
    kept = words.stakeholder_table(decision).numbers["Kept fish given up"]
    assert decision.choice.scenario["release"] == 1 and kept[0] > 50


def test_the_command_leaves_out_what_is_over_the_budget(salar):
    result = salar("decide", EXAMPLE, "--budget", 0)
    assert result["actions"] and all(
        max(x["cost"]["extra"], x["cost"]["once"]) <= 0 for x in result["actions"]
    )
    assert [x["name"] for x in result["stakeholders"]] == [
        "Anglers",
        "Conservationists",
        "The payer",
    ]
    assert "needs prices" in salar("decide", "Allier", "--budget", 5, status=2)
    for price in ("cost_fry=-1", "cost_fry=1e7"):
        assert "cost_fry must" in salar("decide", EXAMPLE, "--set", price, status=2)


def test_a_healthy_river_is_not_closed_and_anglers_never_ask_for_it():
    decision = decided("Scorff")
    assert decision.choice.scenario.get("catch_rate") != 0 != decision.favourites[0].outcome.catch


def test_least_worst_regret_by_hand():
    people = [Stakeholder("Fish", (1, 0, 0, 0)), Stakeholder("Money", (0, 0, 0, 2))]
    # The last option cannot be taken, so nobody regrets it.
    concerns = np.array([[0, 0, 0, 0], [0.6, 0, 0, -0.3], [1, 0, 0, -1], [5, 0, 0, 0]])
    found = Committee(people, concerns, np.array([True, True, True, False]))
    assert found.worst_regret[:3] == pytest.approx([1, 0.4, 1]) and found.favourites == [2, 0]


def test_when_nothing_is_enough_it_says_what_it_would_take():
    decision = decided("Allier", limit=2000)
    gain, row = decision.survival_needed, decision.strongest
    runs = [
        api.project("Allier", levers={**row.scenario, "survival_change": x})["median_returns"]
        for x in (gain - 0.1, gain)
    ]
    assert runs[0] < row.needed <= runs[1]
    assert "also needs survival to rise" in decision_section(decision, is_tested=False).gist


def test_a_budget_that_is_too_small_is_not_blamed_on_the_river():
    decision = decided(limit=700)
    assert not decision.all_fall_short
    assert words.headline(decision.within(0)).startswith("No option within the budget")


def test_keeping_the_stock_comes_first_but_not_at_any_price():
    poor = {"survival_change": -0.75}
    options = {"Stop": {"stocking": 0}, "Remove": {"stocking": 0, "passage": 1}}
    dear, absurd = (decided(levers=poor | {"cost_barrier": x}, options=options) for x in (5e6, 5e8))
    assert dear.all_fall_short and dear.rows[0].few > dear.rows[1].few + 0.05
    assert dear.favourites[2].option.name == "Stop"  # the payer's
    assert (dear.choice.option.name, absurd.choice.option.name) == ("Remove", "Stop")


def test_a_later_start_is_stated_but_is_no_assumed_figure():
    decision = decided("Allier", {"actions_from": 2027}, options={"A": {}, "B": {"habitat": 1}})
    section = decision_section(decision, is_tested=False)
    assert "Actions start in 2027" in section.answer and "assumed" not in section.stamp


def test_an_assumption_stands_in_the_headline():
    section = decision_section(decided("Allier", {"survival": 1}), is_tested=False)
    assert "judged under: Survival recovers 100%" in section.answer and "assumed" in section.stamp


def test_the_nivelle_reads_like_any_river():
    names = [row.option.name for row in decided("Nivelle").every]
    assert names[0] == "Today's management" and not any("fry/m²" in name for name in names)


def test_prices_and_stakeholders_are_stored_with_the_river(open_page):
    app = open_page(
        "decision", river="Allier", cost_barrier="5000", name1="Rods", catch_weight1="9"
    )
    app.button(key="store_prices").click().run()
    app.button(key="store_stakeholders").click().run()
    settings = load_river("Allier").settings
    assert settings.prices == {"cost_barrier:Poutès": 5000}
    assert settings.stakeholders["Rods"] == (3, 0, 9, 0) and len(settings.stakeholders) == 3
    assert api.project("Allier", passage=1)["cost"]["once"] == 5000
