"""The curve and the limit, as every rendering presents them."""

import math
from functools import partial

import pandas as pd

from salmon_core.abundance.provenance import about_river, provenance
from salmon_core.language import _, percent
from salmon_core.language.doubts import Doubt
from salmon_core.recruitment import wording as words
from salmon_core.recruitment.answer import LimitAnswer
from salmon_core.recruitment.candidate import wording as candidate_words
from salmon_core.recruitment.diagnostics.wording import data_warnings
from salmon_core.recruitment.figures import curve_figure, risk_figure
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.recruitment.limit import Criterion
from salmon_core.recruitment.pairs import Pairs
from salmon_core.recruitment.sensitivity.answer import Sensitivity
from salmon_core.recruitment.sensitivity.figures import overlay_figure
from salmon_core.recruitment.sensitivity.wording import (
    robustness_sentence,
    study_remarks,
    study_table,
)
from salmon_core.rivers.schema.river import River
from salmon_core.section import Ground, Section, grounds


def limit_section(found: LimitAnswer) -> Section:
    pairs, limit, title = found.pairs, found.limit, _("Conservation limit")
    answer = candidate_words.limit_sentence(
        pairs, found.criterion, limit, found.is_in_force, found.equivalents.spawners
    )
    remarks = [candidate_words.criterion_sentence(found.criterion)]
    if found.in_force and not found.is_in_force:
        answer = f"{words.in_force_sentence(found.in_force)} {answer}"
        remarks.append(candidate_words.risk_in_force_sentence(found))
    numbers = {_("Stock-recruitment"): _pairs_table(pairs)}
    if not limit.extrapolated:
        remarks += [
            candidate_words.conversion_sentence(found),
            *candidate_words.limit_remarks(pairs, limit),
        ]
    if limit.stock and not limit.extrapolated:
        numbers[title] = found.yearly.reset_index().assign(conservation_limit=limit.stock)
    method = _(
        "Limit: the risk diagram of Flais (2022). Recruitment is low under {share} of its maximum. "
        "Model: {model}.",
        share=percent(found.criterion.threshold),
        model=candidate_words.model_name(found.asked),
    )
    section = Section(
        title,
        answer,
        candidate_words.capacity_sentence(found),
        candidate_words.large_figures(found, *limit_numbers(found)),
        partial(risk_figure, found),
        numbers=numbers,
        labels=words.limit_labels(found.in_force),
        doubts=[
            *data_warnings(found),
            *words.limit_warnings(found.in_force),
            Doubt(candidate_words.left_out_sentence(found), "years"),
        ],
        grounds=[
            *grounds(_("The limit"), *remarks, _adopted(pairs)),
            Ground(
                _("The model"),
                candidate_words.prior_sentence(pairs, found.asked),
                remedy=_("A fitted limit depends strongly on the model: compare many."),
            ),
            *grounds(_("The data"), *_provenance(pairs)),
        ],
        details=lambda: [curve_section(found).chart or ""],
        methods=[f"{method} {candidate_words.prior_sentence(pairs, found.asked)}"],
    )
    return about_river(section, pairs.river, found.fit)


def limit_numbers(found: LimitAnswer) -> list[float]:
    """The candidate limit and the risk at the limit in force; NaN where there is none."""
    located = None if found.limit.extrapolated else found.limit.stock
    return [math.nan if x is None else x for x in (located, found.risk_in_force)]


def curve_section(found: LimitAnswer) -> Section:
    pairs, title = found.pairs, _("Stock-recruitment")
    section = Section(
        title,
        candidate_words.capacity_sentence(found),
        draw=partial(curve_figure, pairs, found.posterior),
        numbers={title: _pairs_table(pairs)},
        doubts=data_warnings(found),
        grounds=grounds(_("The data"), *_provenance(pairs)),
        methods=[candidate_words.prior_sentence(pairs, found.asked)],
    )
    return about_river(section, pairs.river, found.fit)


def sensitivity_section(pairs: Pairs, found: Sensitivity, criterion: Criterion) -> Section:
    names = {
        index: candidate_words.model_name(member.model)
        for index, member in enumerate(found.members)
    }
    plausible = _(
        "A model is plausible unless it predicts left-out years clearly worse than the best one."
    )
    section = Section(
        _("Many models"),
        robustness_sentence(found),
        draw=partial(overlay_figure, pairs, found, criterion, names),
        numbers={_("Many models"): study_table(found)},
        grounds=[
            *grounds(_("The models"), *study_remarks(found), plausible),
            *grounds(_("The data"), *_provenance(pairs)),
        ],
    )
    return about_river(section, pairs.river, found.fit)


def stated_limit_section(river: River, limit: LimitInForce | None) -> Section:
    """For a river with too few years for a curve."""
    section = Section(
        _("Conservation limit"),
        words.in_force_sentence(limit),
        labels=words.limit_labels(limit),
        doubts=words.limit_warnings(limit),
    )
    return about_river(section, river)


def _pairs_table(pairs: Pairs) -> pd.DataFrame:
    return pd.DataFrame({"year": pairs.years, "stock": pairs.stock, "recruits": pairs.recruits})


def _adopted(pairs: Pairs) -> str:
    return words.adopted_sentence(pairs.river) if pairs.river else ""


def _provenance(pairs: Pairs) -> list[str]:
    source = provenance(pairs.river, "", int(pairs.years[-1])) if pairs.river else ""
    return [*candidate_words.pairs_remarks(pairs), source]
