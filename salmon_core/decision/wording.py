"""A decision in words and in one table."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from salmon_core.decision.answer import Decision
from salmon_core.decision.ranking import TIE
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View
from salmon_core.language import _, number, percent, probability, whole
from salmon_core.language.told import Told, told
from salmon_core.lifecycle.wording import basis_sentence, scenario_warnings

_MOSTLY = 0.5


def points(satisfaction: float) -> str:
    return whole(100 * satisfaction)


def tell(decision: Decision) -> Told:
    basis, common = decision.question.basis, dict(decision.question.common)
    return told(
        compromise_sentence(decision),
        decision_warnings(decision),
        [
            limit_sentence(decision),
            *basis.model.remarks(common),
            basis_sentence(basis.river, basis.fit),
        ],
    )


def compromise_sentence(decision: Decision) -> str:
    ranking = decision.ranking
    if ranking.tied.all():
        return _("No option stands out: they all tie, within the error of the simulation.")
    sentence = _(
        "“{option}” is the best compromise: the most satisfaction that anyone gives up is "
        "{points} out of 100.",
        option=decision.options[ranking.compromise].name,
        points=points(ranking.worst_regret.min()),
    )
    ties = _("Options that tie with it: {count}.", count=int(ranking.tied.sum()) - 1)
    return f"{sentence} {ties}" if ranking.tied.sum() > 1 else sentence


def decision_warnings(decision: Decision) -> list[str]:
    ranking, found = decision.ranking, []
    if not decision.fixed.agrees_with(decision.moving):
        text = _(
            "The answer depends on how the conservation limit is defined: “{fixed}” with a fixed "
            "limit of {limit} adults, but “{moving}” when each future has its own, as in the "
            "thesis.",
            fixed=decision.options[decision.fixed.compromise].name,
            moving=decision.options[decision.moving.compromise].name,
            limit=whole(decision.limit),
        )
        found.append(text)
    if (risk := ranking.p_below_limit.min()) > _MOSTLY:
        found.append(
            _(
                "Every option probably leaves the river under its limit (a risk of {risk} at "
                "best).",
                risk=probability(risk),
            )
        )
    model, scenarios = decision.question.basis.model, decision.question.scenarios
    return found + [text for scenario in scenarios for text in scenario_warnings(model, scenario)]


def robustness_sentence(decision: Decision, doubted: Mapping[str, Decision]) -> str:
    ranking = decision.ranking
    others = {
        _("the other definition of the limit"): decision.fixed
        if decision.question.moving
        else decision.moving
    }
    others |= {words: other.ranking for words, other in doubted.items()}
    changes = [
        f"{words} → {decision.options[other.compromise].name}"
        for words, other in others.items()
        if not ranking.agrees_with(other)
    ]
    agreed = ranking.worst_regret.min() <= TIE
    return _(
        "{agreement}, and the compromise {stability}.",
        agreement=_("Stakeholders agree")
        if agreed
        else _("Stakeholders disagree on the best option"),
        stability=_("changes with: {changes}", changes="; ".join(changes))
        if changes
        else _("holds with: {checks}", checks="; ".join(others)),
    )


def range_sentence(decision: Decision) -> str:
    if (levels := decision.best_levels(decision.ranking)) is None:
        return ""
    low, high = (
        next(option.name for option in decision.options if option.level == level)
        for level in levels
    )
    return _(
        "Along the scale, someone's favourite runs from “{low}” to “{high}”.", low=low, high=high
    )


def limit_sentence(decision: Decision) -> str:
    limit = _(
        "Each future has its own limit: the adults that would fill half the river's capacity for "
        "juveniles."
    )
    if not decision.question.moving:
        limit = _(
            "The limit is {limit} adults; by default, those that fill half the river's capacity "
            "for juveniles.",
            limit=whole(decision.limit),
        )
    outcomes = _(
        "Outcomes are means over {first}–{last}. Costs and catches are not counted. Differences "
        "under {tie} point are ties.",
        first=decision.outcomes.first_year, last=decision.outcomes.last_year, tie=number(100 * TIE),
    )  # fmt: skip
    return f"{outcomes} {limit}"


def stakeholder_sentence(decision: Decision, name: str, view: View) -> str:
    ranking = decision.ranking
    satisfaction = ranking.satisfaction(view)
    values = {"name": name, "option": decision.options[int(satisfaction.argmax())].name}
    loss = satisfaction.max() - satisfaction[ranking.compromise]
    if loss <= TIE:
        return _("{name}: nothing is lost by the compromise.", name=name)
    return _(
        "{name}: the favourite is “{option}”, and the compromise costs {points} out of 100.",
        points=points(loss),
        **values,
    )


def option_table(decision: Decision) -> pd.DataFrame:
    """For reading: best compromise first."""
    ranking, outcomes = decision.ranking, decision.outcomes

    def spread(draws: np.ndarray, write: Callable[[float], str]) -> list[str]:
        return [
            "{} ({} – {})".format(*map(write, row))
            for row in np.quantile(draws, [0.5, 0.05, 0.95], axis=1).T.tolist()
        ]

    verdicts = np.where(ranking.best_for_someone, "", _("Best for nobody")).astype(object)
    verdicts[ranking.tied] = _("= Tied")
    verdicts[ranking.compromise] = _("★ Compromise")
    bands = zip(ranking.satisfaction(CONSERVATIONIST), ranking.satisfaction(ANGLER), strict=True)
    table = {
        _("Option"): [option.name for option in decision.options],
        _("Verdict"): verdicts,
        _("Most that anyone gives up"): [*map(points, ranking.worst_regret)],
        _("Adults (90% interval)"): spread(outcomes.adults, whole),
        _("Wild share (90% interval)"): spread(outcomes.wild_share, percent),
        _("Risk under the limit"): [*map(probability, ranking.p_below_limit)],
        _("Satisfaction"): [f"{points(low)} – {points(high)}" for low, high in bands],
    }
    return pd.DataFrame(table).iloc[np.argsort(ranking.worst_regret, kind="stable")]


def option_numbers(decision: Decision) -> pd.DataFrame:
    ranking = decision.ranking
    return pd.DataFrame(
        {
            "name": [option.name for option in decision.options],
            "adults": np.median(decision.outcomes.adults, axis=1).astype(float),
            "wild_share": np.median(decision.outcomes.wild_share, axis=1).astype(float),
            "p_below_limit": ranking.p_below_limit,
            "worst_regret": ranking.worst_regret,
            "tied": ranking.tied,
            "best_for_someone": ranking.best_for_someone,
        }
    )
