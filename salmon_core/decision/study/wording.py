"""The thesis's decision in words, and in one table."""

import pandas as pd

from salmon_core.decision.study.answer import Study
from salmon_core.decision.study.ranking import TIE, Ranking
from salmon_core.language import _, number, percent, whole


def compromise_sentence(study: Study) -> str:
    ranking = study.ranking
    if study.compares_hopes:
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
        values = {"option": _leaders(study), "count": ranking.tied.sum()}
        closest = closest.format(share=percent(ranking.attainment.max()), **values)
        short = _("No option brings the river to its limit, so nobody is content with any.")
        return f"{short} {closest}"
    discontent = _("Nobody is content with any option: even the best stays close to the limit.")
    if winner := study.winner(ranking):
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


def _leaders(study: Study, ranking: Ranking | None = None) -> str:
    ranking = ranking or study.ranking
    if (count := ranking.tied.sum()) > 1:
        return _("a tie between {count} options", count=count)
    return study.options[ranking.compromise].name


def range_sentence(study: Study) -> str:
    if (levels := study.best_levels(study.ranking)) is None:
        return ""
    low, high = (
        next(option.name for option in study.options if option.level == level) for level in levels
    )
    return _(
        "Along the scale, someone's favourite runs from “{low}” to “{high}”.", low=low, high=high
    )


def window_sentence(study: Study) -> str:
    return _(
        "Options are judged on their mean over {first}–{last}, which good years lift above the "
        "typical year that Scenarios gives. Differences under {tie:# point|# points} are ties.",
        first=study.years[0], last=study.years[1], tie=number(100 * TIE),
    )  # fmt: skip


def definition_warning(study: Study) -> str:
    if study.fixed.agrees_with(study.moving):
        return ""
    return _(
        "The answer depends on how the limit is defined: “{fixed}” with a fixed limit of "
        "{limit:# adult|# adults}, but “{moving}” when each future has its own.",
        fixed=_leaders(study, study.fixed),
        moving=_leaders(study, study.moving),
        limit=whole(study.threshold.adults),
    )


def option_numbers(study: Study) -> pd.DataFrame:
    ranking = study.ranking
    return pd.DataFrame(
        {
            "name": [option.name for option in study.options],
            "median_returns": [x.typical for x in study.outcomes],
            "judged_mean": study.adults["median"].to_numpy(),
            "wild_share": study.wild_share["median"].to_numpy(),
            "p_below_limit": ranking.p_below_limit,
            "worst_regret": ranking.worst_regret,
            "tied": ranking.tied,
            "best_for_someone": ranking.best_for_someone,
        }
    ).iloc[ranking.order]
