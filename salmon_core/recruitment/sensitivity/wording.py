"""A sensitivity study in words and tables."""

import numpy as np
import pandas as pd

from salmon_core.language import N_, _, number, percent
from salmon_core.recruitment.candidate.wording import limit_sentence, model_name, stock_text
from salmon_core.recruitment.limit import Limit, chance_met
from salmon_core.recruitment.sensitivity.answer import Member, Sensitivity

_CHOICES = {
    "curve": N_("the curve"),
    "prior": N_("the prior"),
    "error": N_("the kind of variation between years"),
    "measurement_error": N_("measurement error"),
}


def robustness_sentence(found: Sensitivity) -> str:
    """Whether the models agree on the last year of the pairs, and which choice matters most."""
    pairs = found.pairs
    if not found.plausible:
        return _("No model converged, so nothing can be concluded.")
    met = [
        limit.stock is not None and chance_met(pairs, limit.stock)[-1] >= 0.5
        for _m, limit in found.plausible
    ]
    values = {"year": pairs.all_stock.years[-1], "count": len(met)}
    if all(met):
        status = _(
            "The stock of {year} reached the candidate "
            "{count:limit of the one plausible model|limits of all # plausible models}",
            **values,
        )
    elif any(met):
        status = _(
            "The stock of {year} reached the candidate {met:limit|limits} of {met} of "
            "{count:# plausible model|# plausible models}",
            met=sum(met),
            **values,
        )
    else:
        status = _(
            "The stock of {year} reached the candidate limit of "
            "{count:no plausible model|none of # plausible models}",
            **values,
        )
    if not found.influence or max(found.influence.values()) < 1.01:
        return f"{status}."
    choice = max(found.influence, key=found.influence.__getitem__)
    return _(
        "{status}, and {choice} matters most, moving the limit by a factor of about {factor}.",
        status=status,
        choice=_(_CHOICES[choice]),
        factor=number(found.influence[choice], 2),
    )


def study_remarks(found: Sensitivity) -> list[str]:
    pairs, criterion = found.pairs, found.criterion
    remarks, limits = [], [limit.stock for _member, limit in found.plausible]
    if existing := [limit for limit in limits if limit is not None]:
        remarks.append(
            _(
                "Their limits run from {low} to {high}.",
                low=number(min(existing), 2),
                high=stock_text(pairs, float(f"{max(existing):.2g}")),
            )
        )
    if None in limits:
        remarks.append(
            _(
                "Models with no limit at a {risk} risk, counted as not met: {count}.",
                count=limits.count(None),
                risk=percent(criterion.risk),
            )
        )
    if found.averaged_limit:
        remarks.append(
            _(
                "Averaging the models: {sentence}",
                sentence=limit_sentence(pairs, criterion, found.averaged_limit),
            )
        )
    if failed := sum(not member.converged for member in found.members):
        remarks.append(
            _(
                "Left out for not converging: {count} of {total:# model|# models}.",
                count=failed,
                total=len(found.members),
            )
        )
    return remarks


def ranked(found: Sensitivity) -> list[tuple[Member, Limit]]:
    """Plausible models first, then by how well they predict."""
    pairs = zip(found.members, found.limits, strict=True)
    return sorted(
        pairs,
        key=lambda pair: (
            not pair[0].plausible,
            not pair[0].converged,
            pair[0].scores.get("loo", np.inf),
        ),
    )


def study_table(found: Sensitivity) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": model_name(member.model),
            "conservation_limit": np.nan if limit.stock is None else limit.stock,
            "outside_observed": limit.extrapolated,
            "lowest_risk": limit.lowest_risk,
            **{
                name: float(member.scores.get(name, np.nan))
                for name in ("loo", "waic", "unreliable_years")
            },
            "weight": member.weight,
            "plausible": member.plausible,
            "converged": member.converged,
        }
        for member, limit in ranked(found)
    )
