"""Saying where a number comes from, and how far its fit can be trusted."""

from dataclasses import replace
from datetime import date

from salmon_core.abundance.estimates import stage_table
from salmon_core.abundance.surveys.wording import unused_counts
from salmon_core.fitting.fit import MAX_DIVERGENT_SHARE, MAX_R_HAT, MIN_BULK_ESS, Convergence, Fit
from salmon_core.language import _, number, percent, whole
from salmon_core.language.doubts import Doubt
from salmon_core.ledger import ledger, stage_series
from salmon_core.ledger.wording import evidence_sentence, ledger_warnings, spans
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.wording import so_far_sentences
from salmon_core.section import Section, grounds


def provenance(river: River, basis: str, last_year: int | None) -> str:
    """`last_year` is the last that the answer used, which need not be the river's last."""
    parts = [basis]
    if river.settings.source:
        parts.append(_("Source: {source}.", source=river.settings.source))
    if last_year:
        parts.append(_("Data to {year}.", year=last_year))
    parts.append(_("Data version {number}.", number=river.version))
    return " ".join(parts).strip()


def series_provenance(river: River, stage: str) -> str:
    table = stage_table(river, stage)
    bases = set(table["basis"])
    basis = _("Published or imported estimates, not fitted here.")
    if "fitted" in bases:
        mixed = _("Fitted here to the counts; published or imported estimates in the other years.")
        basis = mixed if len(bases) > 1 else _("Fitted here to the counts.")
    if worked_out := [
        name for name in bases if name.startswith("from_") and name != "from_estimate"
    ]:
        basis = f"{evidence_sentence(river)} {basis if len(worked_out) < len(bases) else ''}"
    return provenance(
        river, basis.strip(), int(table["year"].max()) if len(table) else river.last_year
    )


def convergence_details(convergence: Convergence) -> str:
    return _(
        "R-hat {r_hat} (at most {max_r_hat}), {ess:# effective draw|# effective draws} (at least "
        "{min_ess}), {divergent} of divergent steps (at most {max_divergent}).",
        r_hat=number(convergence.r_hat, 4),
        max_r_hat=number(MAX_R_HAT),
        ess=whole(convergence.bulk_ess),
        min_ess=whole(MIN_BULK_ESS),
        divergent=percent(convergence.divergent_share, 1),
        max_divergent=percent(MAX_DIVERGENT_SHARE, 1),
    )


def convergence_warnings(convergence: Convergence) -> list[str]:
    if convergence.converged:
        return []
    return [
        Doubt(
            _("This fit did not converge, even with more effort. Do not decide on its numbers."),
            "fit",
        )
    ]


def river_warnings(river: River | None, fit: Fit | None) -> list[str]:
    cautions: list[str] = (
        [Doubt(river.settings.caution, "river")] if river and river.settings.caution else []
    )
    cautions += (
        [*unused_counts(river), *ledger_warnings(river), *_last_year_warnings(river)]
        if river
        else []
    )
    return cautions + (convergence_warnings(fit.convergence) if fit else [])


def _last_year_warnings(river: River) -> list[str]:
    """Why the latest year of an answer may not be the one that its reader expects."""
    last = max((y for x in ("adults", "spawners") for y in stage_series(river, x).years), default=0)
    if last > date.today().year:
        return [
            Doubt(
                _("The numbers run to {year}, which is in the future. Check that year.", year=last),
                "dates",
            )
        ]
    book = ledger(river)
    if last not in book.evidence or not (closed := [year for year in book.closed if year > last]):
        return []
    text = _(
        "The fishery was closed in {years}, so no catch tells the size of the run. A counter, or a "
        "count of spawners or redds, would.",
        years=spans(closed),
    )
    return [Doubt(text, "blank")]


def river_labels(river: River | None) -> list[str]:
    return [_("Simulated data")] if river and river.settings.is_simulated else []


def about_river(section: Section, river: River | None, fit: Fit | None = None) -> Section:
    """With the labels and doubts of its river and its fit, which no answer may leave out."""
    so_far = so_far_sentences(river) if river else []
    return replace(
        section,
        labels=[*river_labels(river), *filter(None, section.labels)],
        doubts=[*section.doubts, *river_warnings(river, fit)],
        grounds=[
            *section.grounds,
            *grounds(_("The season under way"), *so_far),
            *grounds(_("Convergence"), convergence_details(fit.convergence) if fit else ""),
        ],
        fits={**section.fits, section.title: fit} if fit and not section.fits else section.fits,
    )
