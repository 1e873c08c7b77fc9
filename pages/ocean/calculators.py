"""The thesis's findings and constants, and what follows from them without any series."""

import pandas as pd
import streamlit as st

from pages.shell import links
from pages.widgets import results, text
from pages.widgets.numbers import number_field
from salmon_core.abundance.wording import amount
from salmon_core.language import _, number, percent, whole
from salmon_core.language.labels import place_name
from salmon_core.ocean.answer import MORTALITY
from salmon_core.ocean.figures import smolt_curves_figure
from salmon_core.ocean.thesis.answer import cohort, regions_at_a_glance, thesis_table
from salmon_core.ocean.wording import thesis_findings


def show() -> None:
    findings = thesis_findings()
    text.answer(findings[0])
    text.paragraph(*findings[1:])
    text.caption(
        _(
            "Published by Massiot-Granier (2014). Its series are not public, so Salar has not "
            "reproduced these results."
        )
    )
    _cohort()
    _by_region()


def _cohort() -> None:
    regions = regions_at_a_glance()
    text.subheading(_("Follow one year of smolts"))
    main, side = st.columns([3, 1], gap="medium")
    with side:
        at = int(
            links.choice(
                "place",
                _("Region"),
                {str(i): place_name(name) for i, name in enumerate(regions["name"])},
                "0",
            )
        )
        smolts = links.slider("smolts", _("Smolts"), 1, 10**8, 10**6, widget=number_field)
        survival = links.share(
            "sea_survival", _("Survival of smolts at sea"), 0.1, 0.01, 0.4, step=0.01
        )
        maturation = links.share(
            "maturation",
            _("Share maturing after one winter"),
            float(regions["maturation"].iloc[at]),
            step=0.01,
            scope=str(at),
        )
        mortality = links.share(
            "mortality", _("Natural deaths a month"), MORTALITY, 0.01, 0.05, step=0.005
        )
    found = cohort(at, smolts, survival, maturation, mortality)
    with main:
        text.paragraph(
            sentence := _(
                "{at_sea:# fish reaches its|# fish reach their} first winter. Unfished, "
                "{young:# returns|# return} after it and {old} a year later, with {eggs} million "
                "eggs.",
                at_sea=whole(found.at_sea),
                young=whole(found.young),
                old=whole(found.old),
                eggs=number(found.eggs / 1e6),
            ),
            _(
                "With density dependence the stock settles at {eggs} million eggs.",
                eggs=number(found.equilibrium_eggs / 1e6),
            ),
        )
        results.chart(smolt_curves_figure(*found.curves), "smolt-curves", sentence)


def _by_region() -> None:
    regions = regions_at_a_glance()
    text.subheading(_("The eight regions"))
    table = {
        _("Region"): regions["name"].map(place_name),
        _("Survival needed to replace the stock"): [
            percent(x, 1) for x in regions["replacement_survival"]
        ],
        _("Returns lost"): regions["returns_lost"].map(whole),
        _("Eggs lost"): regions["eggs_lost"].map(amount),
    }
    st.dataframe(pd.DataFrame(table), hide_index=True)
    text.caption(
        _(
            "Losses are for 1,000 European fish caught at Greenland. The study found a survival "
            "of 5% to 15%."
        )
    )
    with results.fold(_("The study's constants"), "constants"):
        results.raw_table(thesis_table())
