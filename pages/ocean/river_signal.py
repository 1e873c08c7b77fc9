"""The real marine signal that we have."""

import pandas as pd

from pages.widgets import results, text
from pages.widgets.fits import fit_or_progress
from salmon_core.abundance.answer import with_surveys
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _
from salmon_core.ocean.rivers import shared_trend_job, smolt_return_rates
from salmon_core.ocean.wording import synchrony_sentence, trend_summary
from salmon_core.rivers.store.rivers import all_rivers


def show(beside: bool = False) -> None:
    rates = smolt_return_rates(map(with_surveys, all_rivers()))
    (text.subheading if beside else text.answer)(
        title := _("Real data: the share of our rivers' smolts that came back")
    )
    job = shared_trend_job(rates)
    if job and (fit := fit_or_progress(job)):
        text.paragraph(synchrony_sentence(fit, "rate"))
        rates = {_("Shared trend"): trend_summary(fit, "rate", job.data["years"]), **rates}
    if not rates:
        text.paragraph(_("Needs adults by sea age, and smolts or parr, in the “estimates” table."))
        return
    results.chart(
        series_figure(
            rates, _("Adults returning (% of smolts)"), _("Year of the smolts"), shares=True
        ),
        "river-signal",
        title,
    )
    text.caption(
        _(
            "Strays count as returns, and fishing at sea as deaths. The trend is fitted here to "
            "the medians, and a few rivers cannot speak for the ocean."
        )
    )
    results.folded_table(pd.concat(rates, names=["name"]).reset_index(), "rivers-at-sea")
