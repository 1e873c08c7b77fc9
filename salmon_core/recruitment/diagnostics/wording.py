"""A stock-recruitment fit's checks and reference points in words."""

from functools import partial

from salmon_core.abundance.wording import interval
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, number, probability
from salmon_core.recruitment.answer import LimitAnswer
from salmon_core.recruitment.diagnostics import checks
from salmon_core.recruitment.diagnostics.drift import Drift, find_drift
from salmon_core.recruitment.reference_points import ReferencePoints

_EXTREME = 0.025


def data_warnings(answer: LimitAnswer) -> list[str]:
    pairs = answer.pairs
    found, contrast = [], pairs.stock.max() / pairs.stock.min()
    if len(pairs.years) < checks.SHORT_SERIES:
        text = _(
            "The series is short: {count:# year|# years}, where {enough} or more are wanted.",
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
    if unlearnt := checks.left_to_the_prior(answer.model, answer.posterior):
        names = {"alpha": _("survival at low stock"), "kappa": _("the room for young fish")}
        text = _("The data say little about {names}, so this answer is largely assumed.")
        found.append(text.format(names=", ".join(names[name] for name in unlearnt)))
    return found + drift_warnings(find_drift(answer.posterior))


def drift_warnings(drift: Drift) -> list[str]:
    if not (drift.trend or drift.shift):
        return []
    if drift.shift and (drift.p_shift or 0) <= drift.p_trend:
        change = (
            _("From about {year}, the same stock has given fewer recruits than before.")
            if drift.falling
            else _("From about {year}, the same stock has given more recruits than before.")
        ).format(year=drift.shift_year)
    elif drift.falling:
        change = _("Over the years, the same stock has given fewer and fewer recruits.")
    else:
        change = _("Over the years, the same stock has given more and more recruits.")
    consequence = _(
        "The fitted curve averages over that change, so a limit read from it may not suit "
        "today's river."
    )
    return [f"{change} {consequence}"]


def check_sentences(answer: LimitAnswer) -> list[str]:
    found, fit = answer.checks, answer.fit
    fits = all(_EXTREME < p < 1 - _EXTREME for p in (found.p_chi_square, found.p_low_years))
    fits = fits and not (found.drift.trend or found.drift.shift)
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
    sentences.append(
        _(
            "Chance alone gives so marked a trend in the residuals with probability {chance}.",
            chance=probability(found.drift.p_trend),
        )
    )
    if found.drift.p_shift is not None:
        sentences.append(
            _(
                "It gives a step as marked as that of {year} with probability {chance}.",
                year=found.drift.shift_year,
                chance=probability(found.drift.p_shift),
            )
        )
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
                "{count:# series was|# series were} fitted one by one; {failed} did not converge.",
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
