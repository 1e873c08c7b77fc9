"""A decision in words and in one table."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from salmon_core.decision.answer import Decision, under_weaker_stock
from salmon_core.decision.ranking import TIE, Ranking
from salmon_core.decision.utilities import View
from salmon_core.language import _, about, number, percent, probability, whole
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.lifecycle.wording import scenario_warnings
from salmon_core.recruitment.wording import in_force_sentence, returns_needed_sentence
from salmon_core.section import Column, Table


def points(satisfaction: float) -> str:
    return whole(100 * satisfaction)


def compromise_sentence(decision: Decision) -> str:
    ranking = decision.ranking
    if decision.question.compares_hopes:
        return _(
            "No option is named best: these differ in survival, which is a hope and not an action. "
            "Give them all the same survival, and compare them under it."
        )
    if ranking.all_fall_short:
        closest = (
            _("“{option}” comes closest, at {share} of it.")
            if ranking.tied.sum() == 1
            else _("{count} options tie for closest, at about {share} of it.")
        )
        values = {"option": _leaders(decision), "count": ranking.tied.sum()}
        closest = closest.format(share=percent(ranking.attainment.max()), **values)
        short = _("No option brings the river to its limit, so nobody is content with any.")
        return f"{short} {closest}"
    discontent = _("Nobody is content with any option: even the best stays close to the limit.")
    if winner := decision.winner(ranking):
        choice = _(
            "“{option}” is the best compromise: of all the options, it leaves the least pleased "
            "stakeholder closest to their own first choice.",
            option=winner.name,
        )
        unanimous = _(
            "“{option}” is best, or as good as any, for every stakeholder.", option=winner.name
        )
        choice = unanimous if ranking.worst_regret.min() <= TIE else choice
    else:
        choice = _(
            "No option stands out: {count} are equally good compromises.",
            count=ranking.tied.sum(),
        )
    return f"{discontent} {choice}" if ranking.nobody_content else choice


def _leaders(decision: Decision, ranking: Ranking | None = None) -> str:
    ranking = ranking or decision.ranking
    if (count := ranking.tied.sum()) > 1:
        return _("a tie between {count} options", count=count)
    return decision.options[ranking.compromise].name


def decision_warnings(decision: Decision) -> list[str]:
    question, found = decision.question, []
    thesis = question.definition != "in_force" or not question.basis.returns_needed
    if thesis and not decision.fixed.agrees_with(decision.moving):
        text = _(
            "The answer depends on how the limit is defined: “{fixed}” with a fixed limit of "
            "{limit:# adult|# adults}, but “{moving}” when each future has its own.",
            fixed=_leaders(decision, decision.fixed),
            moving=_leaders(decision, decision.moving),
            limit=whole(decision.limit),
        )
        found.append(text)
    model = question.basis.model
    return found + [text for x in question.scenarios for text in scenario_warnings(model, x)]


def robustness_sentence(decision: Decision, doubted: Mapping[str, Decision]) -> str:
    ranking, moving = decision.ranking, decision.question.moving
    other_limit = _("one fixed limit") if moving else _("a limit of its own in each future")
    others = {other_limit: decision.fixed if moving else decision.moving}
    others |= {words: other.ranking for words, other in doubted.items()}
    changes = [
        f"{words} → {_leaders(decision, other)}"
        for words, other in others.items()
        if not ranking.agrees_with(other)
    ]
    if changes:
        return _("The first choice changes with: {changes}.", changes="; ".join(changes))
    return _("The first choice holds with: {checks}.", checks="; ".join(others))


def stocking_sentence(decision: Decision) -> str:
    if (found := under_weaker_stock(decision)) is None:
        return ""
    success, other = found
    if decision.ranking.agrees_with(other.ranking):
        return _(
            "The first choice involves stocking, and holds even if hatchery-born adults breed only "
            "{success} as well as wild ones, the lowest published figure.",
            success=percent(success),
        )
    return _(
        "The first choice involves stocking. If hatchery-born adults breed {success} as well as "
        "wild ones, a published figure, it becomes: {option}.",
        success=percent(success),
        option=_leaders(other),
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
    question = decision.question
    in_force = question.basis.limit
    if question.moving:
        used = _(
            "Here each future has a limit of its own: the adults that would fill half the river's "
            "capacity for juveniles."
        )
    elif decision.limit == question.basis.returns_needed:
        return returns_needed_sentence(in_force)
    elif decision.limit == question.usual_limit:
        used = _(
            "Options are judged here against {limit:# adult|# adults}, which would fill half the "
            "river's capacity for juveniles.",
            limit=whole(decision.limit),
        )
    else:
        used = _(
            "Options are judged here against your own limit of {limit:# adult|# adults}.",
            limit=whole(decision.limit),
        )
    return f"{used} {in_force_sentence(in_force)}"


def window_sentence(decision: Decision) -> str:
    return _(
        "Options are judged on their mean over {first}–{last}, which good years lift above the "
        "typical year that Scenarios gives. Differences under {tie:# point|# points} are ties.",
        first=decision.outcomes.first_year, last=decision.outcomes.last_year, tie=number(100 * TIE),
    )  # fmt: skip


def stakeholder_sentence(decision: Decision, name: str, view: View) -> str:
    ranking = decision.ranking
    satisfaction = ranking.satisfaction(view)
    values = {"name": name, "option": decision.options[int(satisfaction.argmax())].name}
    if ranking.all_fall_short:
        return ""
    loss = satisfaction.max() - satisfaction[ranking.compromise]
    if loss <= TIE:
        return _("{name}: nothing is lost by the compromise.", name=name)
    return _(
        "{name}: the favourite is “{option}”, and the compromise costs {points} out of 100.",
        points=points(loss),
        **values,
    )


def option_table(decision: Decision) -> Table:
    """The short list against its consequences, for a committee."""
    ranking, outcomes = decision.ranking, decision.outcomes
    verdicts = np.full(len(decision.options), "", dtype=object)
    if ranking.all_fall_short:
        verdicts[ranking.tied] = _("Closest to the limit")
    elif not decision.question.compares_hopes:
        verdicts[ranking.tied] = _("★ Compromise") if decision.winner(ranking) else _("= Tied")
    risk_title, risks = (
        f"{_('Risk of missing the limit')} ({outcomes.final_year})",
        decision.final_risk,
    )
    if decision.question.moving:
        years = {"first": outcomes.first_year, "last": outcomes.last_year}
        risk_title = _("Risk that the mean of {first}–{last} misses the limit", **years)
        risks = ranking.p_below_limit
    columns = [
        Column(_("Option"), [option.name for option in decision.options]),
        Column(_("Verdict"), verdicts.tolist()),
        Column(_("Adults in a typical year"), outcomes.typical_year, about),
        Column(risk_title, [*risks], probability),
        Column(_("Born in the river"), np.median(outcomes.wild_share, axis=1).tolist(), percent),
        *[Column(_("Fish caught"), outcomes.typical_catch, about)] * any(outcomes.typical_catch),
        *weighing.cost_columns(decision.costs),
    ]
    return Table([replace(x, values=[x.values[at] for at in decision.short_list]) for x in columns])


def short_list_sentence(decision: Decision) -> str:
    shown, count = len(decision.short_list), len(decision.options)
    text = _("{shown} of the {count} options {shown:is|are} shown.", shown=shown, count=count)
    return text if shown < count else ""


def option_numbers(decision: Decision) -> pd.DataFrame:
    ranking = decision.ranking
    return pd.DataFrame(
        {
            "name": [option.name for option in decision.options],
            "median_returns": decision.outcomes.typical_year,
            "judged_mean": np.median(decision.outcomes.adults, axis=1).astype(float),
            "wild_share": np.median(decision.outcomes.wild_share, axis=1).astype(float),
            "p_below_limit": ranking.p_below_limit,
            "worst_regret": ranking.worst_regret,
            "tied": ranking.tied,
            "best_for_someone": ranking.best_for_someone,
        }
    ).iloc[ranking.order]
