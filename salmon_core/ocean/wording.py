"""The ocean phase in words and tables."""

from collections.abc import Sequence

import numpy as np

from salmon_core.abundance.wording import amount, interval
from salmon_core.common.summaries import Summary, summarise
from salmon_core.language import N_, _, percent
from salmon_core.ocean.answer import (
    OUR_RIVERS,
    SIMULATED,
    History,
    OceanAnswer,
    Stock,
)

COMPARED_YEARS, _OFTEN_CAPPED, _MOST_NAMED = 5, 0.05, 8
_LARGE_CHANGE = 1.5
_CONSTANTS = {
    "eggs_per_fish": N_("eggs per fish"),
    "smolt_ages": N_("smolt ages"),
    "months_to_return": N_("months at sea"),
    "egg_survival": N_("egg survival"),
}


def stock_name(name: str) -> str:
    return {SIMULATED: _("Example (simulated)"), OUR_RIVERS: _("Our rivers, by region")}.get(
        name, name
    )


def stock_label(stock: Stock) -> str:
    """The stamp on every chart and export of the stock."""
    return _("Simulated data: this stock does not exist.") if stock.simulated else ""


def stock_warnings(answer: OceanAnswer) -> list[str]:
    stock, fit, found = answer.stock, answer.fit, []
    if fit.notes["capped"] > _OFTEN_CAPPED:
        found.append(
            _(
                "Survival at sea reaches its cap: these eggs give too few smolts for the returns. "
                "Check the units and constants."
            )
        )
    if stock.summed:
        found.append(
            _(
                "Only fish that reached the rivers are counted. Catches at sea and on the coast "
                "pass for natural deaths, so a fishery that closed can hide a decline."
            )
        )
    elif not stock.sea_catches.any():
        found.append(
            _(
                "No sea catches were given, so abundance and survival are too low before the "
                "mid-1990s."
            )
        )
    change = answer.history.smolt_change
    if not fit.notes["density_dependent"] and abs(np.log(change)) > np.log(_LARGE_CHANGE):
        text = _(
            "Smolts are assumed to follow the eggs, and so to stand at {share} of their early "
            "level. In full rivers they would have changed less, which alters the trend in "
            "survival: "
            "compare with density dependence, under “Model”.",
            share=percent(change),
        )
        found.append(text)
    return [*found, *input_warnings(stock)]


def input_warnings(stock: Stock) -> list[str]:
    """The constants left to defaults, and the rivers left out."""
    found = []
    if kinds := [kind for kind in _CONSTANTS if kind in stock.defaulted]:
        text = _(
            "For {regions}, defaults from the regions of Massiot-Granier (2014) stand in for: "
            "{constants}. Trust the changes in survival at sea more than its level.",
            regions=first_names(
                list(dict.fromkeys(x for kind in kinds for x in stock.defaulted[kind]))
            ),
            constants=", ".join(_(_CONSTANTS[kind]) for kind in kinds),
        )
        found.append(text)
    if summed := stock.summed:
        doubts = (
            (summed.with_default_eggs, _("The eggs of these rivers rest on defaults: {names}.")),
            (summed.without_sea_ages, _("Left out for want of adults by sea age: {names}.")),
            (summed.short_regions, _("Regions left out for want of years: {names}.")),
        )
        found += [text.format(names=first_names(names)) for names, text in doubts if names]
    return found


def summed_sentence(stock: Stock) -> str:
    if not stock.summed:
        return ""
    return _(
        "Rivers summed: {count}. A river that lacks a year is given its usual share of its "
        "region's run.",
        count=len(stock.summed.rivers),
    )


def returns_sentence(stock: Stock) -> str:
    """The last year's returns against their mean, which needs no fit."""
    totals = stock.yearly_returns.dropna().sum(axis=1)
    if totals.empty:
        return _("No year has returns for every region.")
    sentence = _(
        "About {count:# adult returned|# adults returned} to these regions in {year}, against "
        "{usual} a year over {first}–{year}.",
        count=amount(totals.iloc[-1]),
        year=totals.index[-1],
        usual=amount(totals.mean()),
        first=totals.index[0],
    )
    return labelled(stock, sentence)


def first_names(names: Sequence[str]) -> str:
    shown, others = ", ".join(names[:_MOST_NAMED]), len(names) - _MOST_NAMED
    return _("{names} and {count} more", names=shown, count=others) if others > 0 else shown


def stock_notes(answer: OceanAnswer) -> list[str]:
    stock, fit = answer.stock, answer.fit
    notes = [_("Fitted here. Data to {year}.", year=stock.years[-1])]
    notes.append(
        _("Smolts level off as eggs rise.")
        if fit.notes["density_dependent"]
        else _(
            "Smolts are 0.7% of eggs. Only the product of that rate and survival at sea is known."
        )
    )
    if gaps := int(np.isnan(stock.typical_returns).sum()):
        notes.append(_("Missing or zero returns, filled in by the model: {count}.", count=gaps))
    return list(filter(None, [*notes, summed_sentence(stock)]))


def abundance_sentence(history: History) -> str:
    totals, years = np.add(*history.at_sea).sum(axis=-1), history.stock.years
    change = summarise(
        totals[:, -COMPARED_YEARS:].mean(axis=1) / totals[:, :COMPARED_YEARS].mean(axis=1)
    )
    sentence = _(
        "About {count:# fish was|# fish were} at sea before the fisheries in {year}. The last "
        "five years stand at {share} of the first five ({interval}).",
        count=amount(float(np.median(totals[:, -1]))),
        year=years[-1],
        share=percent(change["median"]),
        interval=interval(change, percent),
    )
    return labelled(history.stock, sentence)


def labelled(stock: Stock, sentence: str) -> str:
    return _("Simulated stock: {sentence}", sentence=sentence) if stock.simulated else sentence


def breaks_sentence(history: History, quantity: str) -> str:
    years, (main, second) = history.series(quantity)[0], history.break_years(quantity)
    return _(
        "Over {first}–{last}, the main break starts in {main} and the second in {second}. "
        "Clustering finds breaks in any series, and they move with the window.",
        first=years[0], last=years[-1], main=main, second=second,
    )  # fmt: skip


def synchrony_sentence(share: Summary) -> str:
    return _(
        "About {share} of the ups and downs are shared ({interval}).",
        share=percent(share["median"]),
        interval=interval(share, percent),
    )


def thesis_findings() -> list[str]:
    return [
        _(
            "Southern Europe's abundance at sea fell about fivefold between the early 1970s and "
            "2012, with breaks after 1990 and 2006."
        ),
        _("Scotland and Ireland held 78% of those fish."),
        _(
            "From 5% to 15% of smolts survived their first months at sea; in Ireland, from 2% to "
            "38%."
        ),
        _("About half of the variation in survival and maturation was common to all regions."),
    ]
