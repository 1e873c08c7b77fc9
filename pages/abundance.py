"""How many fish there are."""

import pandas as pd
import streamlit as st

from pages.components import links, results, text
from pages.components.navigation import run_page
from pages.components.rivers import choose_river
from salmon_core import labels
from salmon_core.abundance.estimates import STAGES, require_stage, stage_series, stage_table
from salmon_core.abundance.rates import multi_sea_winter_share, recent_trend, return_rates
from salmon_core.figures.abundance import abundance_figure, series_figure
from salmon_core.labels import label
from salmon_core.locale import _
from salmon_core.reports import abundance as words
from salmon_core.reports.provenance import provenance
from salmon_core.tables.river import River


def abundance() -> None:
    river = choose_river(_("Abundance"))
    stages = {s: label(labels.STAGES, s) for s in STAGES if len(stage_table(river, s))}
    stage = next(iter(stages), "adults")
    if stages:
        stage = links.choice(
            "stage", _("Life stage"), stages, stage, st.segmented_control, required=True,
            label_visibility="collapsed",
        )  # fmt: skip
    table = require_stage(river, stage)
    sentence = words.abundance_sentence(river.name, stage, table)
    text.answer(sentence)
    text.paragraph(words.trend_sentence(recent_trend(stage_series(river, stage))))
    results.chart(abundance_figure(table, stage), "abundance", sentence)
    rebuilt = _(
        "Totals of the two sea ages, and intervals published at another level, are rebuilt from "
        "the published quantiles."
    )
    text.caption(
        _("Medians with their 95% intervals."),
        provenance(river, _("Published or imported estimates, not fitted here.")),
        rebuilt if (table["basis"] == "rebuilt").any() else "",
    )
    results.folded_table(table, river.name, stage)
    _return_rates(river)
    _sea_ages(river)


def _return_rates(river: River) -> None:
    rates = return_rates(river)
    if rates is None:
        return
    text.subheading(_("Return rates"))
    summaries = {group: series.summary() for group, series in rates.by_group.items()}
    named = {label(labels.GROUPS, group): summary for group, summary in summaries.items()}
    stage = label(labels.UNITS, rates.stage)
    title = _("Adults returning (% of {stage})", stage=stage)
    figure = series_figure(named, title, _("Year of the {stage}", stage=stage), shares=True)
    results.chart(figure, "return-rates", title)
    text.caption(
        _(
            "Adults are matched to one year of juveniles by their sea age. Strays from other "
            "rivers count as returns. Rebuilt from the two series' quantiles."
        )
    )
    table = pd.concat(summaries, names=["group"]).reset_index()
    results.folded_table(table, river.name, "return-rates")


def _sea_ages(river: River) -> None:
    share = multi_sea_winter_share(river).summary()
    if share.empty:
        return
    name = _("Share of multi-sea-winter fish")
    text.subheading(name)
    title = _("Several sea winters (% of adults)")
    results.chart(series_figure({name: share}, title, _("Year of return"), True), "sea-ages", name)
    results.folded_table(share.reset_index(), river.name, "sea-ages")


run_page(abundance)
