"""Checks, reference points and sensitivity studies in words and tables."""

from functools import partial

import numpy as np
import pandas as pd

from salmon_core.abundance.wording import interval
from salmon_core.fitting.fit import Fit
from salmon_core.language import N_, _, number, percent, probability
from salmon_core.recruitment import checks
from salmon_core.recruitment.checks import Checks
from salmon_core.recruitment.limit import Criterion, Limit, chance_met
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.posterior import Posterior
from salmon_core.recruitment.reference_points import ReferencePoints
from salmon_core.recruitment.sensitivity.comparison import Member, Sensitivity
from salmon_core.recruitment.settings import RecruitmentModel
from salmon_core.recruitment.wording import limit_sentence, model_name, stock_text

_CHOICES = {
    "curve": N_("the curve"),
    "prior": N_("the prior"),
    "error": N_("the kind of variation between years"),
    "measurement_error": N_("measurement error"),
}
_EXTREME = 0.025


def data_warnings(pairs: Pairs, model: RecruitmentModel, posterior: Posterior) -> list[str]:
    found, contrast = [], pairs.stock.max() / pairs.stock.min()
    if len(pairs.years) < checks.SHORT_SERIES:
        text = _(
            "The series is short: {count} years, where {enough} or more are wanted.",
            count=len(pairs.years),
            enough=checks.SHORT_SERIES,
        )
        found.append(text)
    if contrast < checks.LOW_CONTRAST:
        text = _(
            "The stock varied little: its largest value is only {ratio} times its smallest.",
            ratio=number(contrast, 2),
        )
        found.append(text)
    if unlearnt := checks.left_to_the_prior(model.filled(pairs), posterior):
        symbols = ", ".join({"alpha": "α", "kappa": "κ"}[name] for name in unlearnt)
        found.append(
            _(
                "The data say little about {names}, so the prior largely decides this answer.",
                names=symbols,
            )
        )
    return found


def check_sentences(found: Checks, fit: Fit) -> list[str]:
    fits = all(_EXTREME < p < 1 - _EXTREME for p in (found.p_chi_square, found.p_low_years))
    sentences = [
        _("Series simulated from the fit look like the real one.")
        if fits
        else _("Series simulated from the fit do not look like the real one."),
        _(
            "Predictive p-values, best near 50%: {spread} for the spread, {low} for the number of "
            "low years.",
            spread=probability(found.p_chi_square),
            low=probability(found.p_low_years),
        ),
    ]
    if lagged := found.autocorrelation:
        write = partial(number, digits=2)
        sentences.append(
            _(
                "Residuals one year apart have a correlation of {value} ({interval}).",
                value=write(lagged["median"]),
                interval=interval(lagged, write),
            )
        )
    symbols = {"rho": "ρ", "b": "b"}
    sentences += [
        f"P({symbols[name]} > 0): {probability(p)}." for name, p in found.p_positive.items()
    ]
    return sentences + score_sentences(fit)


def score_sentences(fit: Fit) -> list[str]:
    notes = fit.notes
    if "series" in notes:
        return [
            _(
                "{count} series were fitted one by one; {failed} did not converge.",
                count=notes["series"],
                failed=notes["unconverged"],
            )
        ]
    found = [
        _(
            "WAIC {waic}, LOO {loo}: lower predicts better.",
            waic=number(notes["waic"]),
            loo=number(notes["loo"]),
        )
    ]
    if notes["unreliable_years"] or notes["unreliable_waic_years"]:
        found.append(
            _(
                "Influential years make these less reliable: {waic} for WAIC, {loo} for LOO.",
                waic=notes["unreliable_waic_years"],
                loo=notes["unreliable_years"],
            )
        )
    return found


def points_sentence(basis: str, found: ReferencePoints) -> str:
    text = (
        _("These rest on mean recruitment.")
        if basis == "mean"
        else _("These rest on median recruitment.")
    )
    if found.p_no_surplus >= 0.01:
        text += " " + _(
            "With probability {chance} the stock has no surplus at all.",
            chance=probability(found.p_no_surplus),
        )
    return text


def robustness_sentence(pairs: Pairs, found: Sensitivity) -> str:
    """Whether the latest year's status holds, and which choice matters most."""
    if not found.plausible:
        return _("No model converged, so nothing can be concluded.")
    met = [
        limit.stock is not None and chance_met(pairs, limit.stock)[-1] >= 0.5
        for _m, limit in found.plausible
    ]
    values = {"year": pairs.all_stock.years[-1], "count": len(met)}
    if all(met):
        status = _(
            "The status holds: {year} met the limit under all {count} plausible models", **values
        )
    elif any(met):
        status = _(
            "The status does not hold: {year} met the limit under {met} of {count} plausible "
            "models",
            met=sum(met),
            **values,
        )
    else:
        status = _(
            "The status holds: {year} met the limit under none of {count} plausible models",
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


def study_remarks(pairs: Pairs, found: Sensitivity, criterion: Criterion) -> list[str]:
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
                "Left out for not converging: {count} of {total} models.",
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
