"""A fitted survey's warnings and notes."""

from salmon_core.abundance.answer import SurveyAnswer
from salmon_core.abundance.fitted import LARGEST_GAP, gap_to_file, survey_fits, yields_to_file
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, labels, number, percent
from salmon_core.language.doubts import Doubt
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River

_SURPRISING = 0.025


def unused_counts(river: River) -> list[str]:
    """Counts that the river's results do not rest on."""
    waiting = _("The latest counts of {stage} have not been fitted, so no result uses them yet.")
    failed = _("The fit to the counts of {stage} did not converge, so no other result uses it.")
    return [
        Doubt(
            (failed if fit else waiting).format(stage=label(labels.UNITS, survey)), "unused_counts"
        )
        for survey, fit in survey_fits(river).items()
        if not (fit and fit.convergence.converged)
    ]


def gap_warning(river: River, survey: str, fit: Fit) -> str:
    gap = gap_to_file(river, survey, fit)
    if gap is None or abs(gap) <= LARGEST_GAP:
        return ""
    above = _("Our estimates are typically {gap} above those on file.", gap=percent(abs(gap)))
    below = _("Our estimates are typically {gap} below those on file.", gap=percent(abs(gap)))
    used = _("Ours are used.")
    if yields_to_file(river, survey, fit):
        used = _(
            "Those on file are used, and ours only in the years that they lack: a step between the "
            "two may not be real. The river's settings can change which is preferred."
        )
    return f"{above if gap > 0 else below} {used}"


def hierarchy_sentence(survey: str, fit: Fit) -> str:
    if not (years := ", ".join(map(str, fit.notes["hierarchy_only"]))):
        return ""
    if survey == "parr":
        return _("No station was fished in {years}: those numbers are predictions.", years=years)
    return _(
        "No recapture measured the trap in {years}: those numbers assume a usual year.", years=years
    )


def check_sentence(fit: Fit) -> str:
    """Poisson replicates scatter more than binomial counts, so only a low p-value is a sign."""
    p_value = fit.notes["check"]["p"]
    if p_value < _SURPRISING:
        return _(
            "The counts stray from the model more than chance would explain (p = {p}). Look for "
            "typing errors; the intervals may be too narrow.",
            p=number(round(p_value, 3)),
        )
    return _(
        "The counts stray from the model no more than chance would explain (p = {p}).",
        p=number(round(p_value, 2)),
    )


def survey_warnings(survey: SurveyAnswer) -> list[str]:
    fit = survey.fit
    misfit = check_sentence(fit) if fit.notes["check"]["p"] < _SURPRISING else ""
    few = _(
        "No year has three stations or more. Beyond the water that was fished, these numbers rest "
        "on an assumption about how much density varies along a river."
    )
    found = [gap_warning(survey.river, survey.name, fit), misfit]
    return list(filter(None, [*found, few if fit.notes.get("few_stations") else ""]))
