"""The coming run and its fishing rules, as every rendering presents them."""

from functools import partial

import pandas as pd

from salmon_core.abundance.provenance import about_river, provenance
from salmon_core.forecast import wording as words
from salmon_core.forecast.answer import Forecast
from salmon_core.forecast.figures import run_figure
from salmon_core.language import _
from salmon_core.recruitment.wording import in_force_sentence, limit_labels, limit_warnings
from salmon_core.section import Section, grounds


def forecast_section(found: Forecast) -> Section:
    run, spare = words.run_sentence(found), words.spare_sentence(found)
    is_short, is_fished = found.closure_falls_short, bool(found.fishing.catch_rate)
    # Without a catch, the rules would all show zeros, which would pass for a finding.
    gist = ["" if is_short else spare, words.safe_rate_sentence(found)]
    gist.append("" if is_fished else words.fishing_sentence(found))
    by_age = pd.concat({"all": found.yearly, **found.by_age}, names=["group"])
    section = Section(
        _("Forecast"),
        f"{run} {spare if is_short else words.chance_sentence(found)}".strip(),
        " ".join(filter(None, gist)),
        words.large_figures(found, *fishing_numbers(found)) if found.seasons else {},
        partial(run_figure, found),
        words.rules_table(found) if found.rules and is_fished else None,
        {_("Forecast by year"): by_age.reset_index()},
        limit_labels(found.limit),
        [*words.forecast_warnings(found), *limit_warnings(found.limit)],
        [
            *grounds(_("The run"), words.basis_sentence(found), words.record_sentence(found)),
            *grounds(_("Fishing"), words.fishing_sentence(found), words.by_age_sentence(found)),
            *grounds(_("The limit"), in_force_sentence(found.limit)),
            *grounds(_("The data"), provenance(found.river, "", found.year - 1)),
        ],
        methods=[
            _(
                "Forecast: each stage of a cohort is predicted from the stage before, around a "
                "level that drifts from year to year."
            )
        ],
    )
    return about_river(section, found.river)


def fishing_numbers(found: Forecast) -> list[float]:
    """The spare catch, then the kill and the chance under the rule in hand."""
    rule = found.rule_in_hand
    return [found.spare_catch or 0, rule.killed, rule.p_above]
