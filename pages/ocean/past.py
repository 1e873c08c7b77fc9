"""What a fitted stock says of the past."""

import pandas as pd
import streamlit as st

from pages.ocean import labelled
from pages.shell import links
from pages.widgets import text
from salmon_core.abundance.figures import series_figure
from salmon_core.language import _
from salmon_core.language.labels import place_name
from salmon_core.ocean import wording as words
from salmon_core.ocean.answer import MORTALITY, OceanAnswer, Stock
from salmon_core.ocean.figures import correlation_figure, returns_figure, shares_figure


def _titles() -> dict[str, str]:
    return {
        "abundance": _("Fish at sea before the fisheries"),
        "survival": _("Survival of smolts at sea"),
        "maturation": _("Share maturing after one winter"),
    }


def _choose(name: str, options: dict[str, str]) -> str:
    details = {"required": True, "label_visibility": "collapsed", "scope": " ".join(options)}
    return links.choice(name, _("View"), options, next(iter(options)), st.pills, **details)


def _choose_region(stock: Stock) -> str:
    names = stock.regions.names
    return links.choice(
        "region",
        _("Region"),
        {name: place_name(name) for name in names},
        names[0],
        scope=stock.name,
    )


def returns(stock: Stock) -> None:
    """What can be shown before the fit."""
    sentence = words.returns_sentence(stock)
    labelled.chart(stock, returns_figure(stock.yearly_returns), "returns", sentence)
    text.warnings(words.input_warnings(stock))
    text.caption(words.summed_sentence(stock))


def series(found: OceanAnswer) -> None:
    stock, history = found.stock, found.history
    text.answer(words.abundance_sentence(history))
    left, right = st.columns([3, 1], vertical_alignment="bottom")
    with left:
        quantity = _choose("quantity", _titles())
    with right:
        places = {"": _("All regions"), **{name: place_name(name) for name in stock.regions.names}}
        region = links.choice(
            "region", _("Region"), places, "", scope=stock.name, label_visibility="collapsed"
        )
    by_region, is_rate = history.summaries(quantity), quantity != "abundance"
    if region:
        shown = {region: by_region[region]}
    else:
        shown = (
            history.summaries(quantity, grouped=True)
            if is_rate
            else {places[""]: history.total_abundance()}
        )
    shown = {place_name(name): summary for name, summary in shown.items()}
    labelled.chart(
        stock,
        series_figure(shown, _titles()[quantity], shares=is_rate),
        "ocean",
        _titles()[quantity],
    )
    text.caption(words.breaks_sentence(history, quantity))
    labelled.table(stock, pd.concat(by_region, names=["name"]).reset_index(), quantity)


def synchrony(found: OceanAnswer) -> None:
    stock, form = found.stock, found.form
    groups = [*map(place_name, stock.regions.group_names)]
    if form == "independent":
        text.paragraph(_("Synchrony needs several groups of regions, and a model that links them."))
        return
    top = st.container()
    rate = _choose(
        "rate", {name: title for name, title in _titles().items() if name != "abundance"}
    )
    if form == "correlated":
        title = _("Correlation between the groups' good and bad years (medians).")
        with top:
            text.answer(words.labelled(stock, title))
        labelled.chart(
            stock,
            correlation_figure(found.correlations(rate), groups),
            "correlation",
            title,
        )
        return
    with top:
        text.answer(
            sentence := words.labelled(stock, words.synchrony_sentence(found.mean_synchrony(rate)))
        )
    trend, table = found.shared_trend(rate), found.synchrony(rate).rename(index=place_name)
    labelled.chart(
        stock,
        series_figure({_("Shared trend"): trend}, _titles()[rate], shares=True),
        "trend",
        sentence,
    )
    labelled.chart(
        stock,
        shares_figure(table, _("Synchrony index: the part of a group's variation that is shared")),
        "synchrony",
        sentence,
    )
    labelled.table(stock, table.reset_index(), "synchrony")


def readings(found: OceanAnswer) -> None:
    stock, history = found.stock, found.history
    text.answer(
        sentence := words.labelled(
            stock,
            _("The same returns can be read in two ways, and no fit can choose between them."),
        )
    )
    region = _choose_region(stock)
    both = (
        (_("Either maturation changes…"), _titles()["maturation"], history.summaries("maturation")),
        (
            _("…or mortality in the second year does"),
            _("Deaths a month"),
            history.second_year_mortality(),
        ),
    )
    for index, (column, (heading, title, summaries)) in enumerate(
        zip(st.columns(2), both, strict=True)
    ):
        with column:
            labelled.chart(
                stock,
                series_figure({heading: summaries[region]}, title, shares=True, height=330),
                f"reading-{index}",
                sentence,
            )
    text.caption(
        _(
            "The second reading holds maturation at its first year's value. Mortality below zero "
            "means that it cannot explain that year."
        )
    )
    _sensitivity(found, region)


def _sensitivity(found: OceanAnswer, region: str) -> None:
    text.subheading(title := _("What if the assumed rates are wrong?"))
    main, side = st.columns([3, 1], gap="medium")
    with side:
        mortality = links.share(
            "mortality", _("Natural deaths a month"), MORTALITY, 0.01, 0.05, step=0.005
        )
        harvest = links.share(
            "harvest", _("Harvest rates at home, against those given"), 1.0, 0.5, 1.5
        )
        constant = links.switch("constant_harvest", _("Harvest rates never changed"))
    history, other = found.history, found.history_if(mortality / MORTALITY, harvest, constant)
    with main:
        quantity = _choose("quantity", _titles())
        shown = {
            _("With these rates"): other.summaries(quantity)[region],
            _("As fitted"): history.summaries(quantity)[region],
        }
        labelled.chart(
            history.stock,
            series_figure(shown, _titles()[quantity], shares=quantity != "abundance"),
            "ocean-sensitivity",
            title,
        )
    text.caption(_("Each draw is recalculated with these rates; the model is not refitted."))
