"""The ocean phase in words and tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from salmon_core.abundance.provenance import convergence_warnings
from salmon_core.abundance.wording import amount, interval
from salmon_core.common.summaries import summarise, summarise_rows
from salmon_core.fitting.fit import Fit
from salmon_core.language import _, chance_in_words, number, percent, probability, whole
from salmon_core.ocean.forecast import Fishery, Forecast
from salmon_core.ocean.history import History
from salmon_core.ocean.stock import FIRST_MODELLED, Stock

_COMPARED_YEARS, _OFTEN_CAPPED = 5, 0.05


def stock_label(stock: Stock) -> str:
    """What every chart and export of the stock carries."""
    return _("Simulated data: this stock does not exist.") if stock.simulated else ""


def stock_warnings(stock: Stock, fit: Fit) -> list[str]:
    found = [stock_label(stock), *convergence_warnings(fit.convergence)]
    if fit.notes["capped"] > _OFTEN_CAPPED:
        found.append(
            _(
                "Survival at sea reaches its cap: these eggs give too few smolts for the returns. "
                "Check the units and constants."
            )
        )
    if not stock.sea_catches.any():
        found.append(
            _(
                "No sea catches were given, so abundance and survival are too low before the "
                "mid-1990s."
            )
        )
    return list(filter(None, found))


def stock_notes(stock: Stock, fit: Fit) -> list[str]:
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
    return notes


def abundance_sentence(history: History) -> str:
    totals, years = np.add(*history.at_sea).sum(axis=-1), history.stock.years
    change = summarise(
        totals[:, -_COMPARED_YEARS:].mean(axis=1) / totals[:, :_COMPARED_YEARS].mean(axis=1)
    )
    sentence = _(
        "About {count} fish were at sea before the fisheries in {year}. The last five years stand "
        "at {share} of the first five ({interval}).",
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


def synchrony_table(fit: Fit, rate: str, groups: Sequence[str]) -> pd.DataFrame:
    return summarise_rows(fit.draws(f"{rate}_synchrony").T, list(groups), "name")


def synchrony_sentence(fit: Fit, rate: str) -> str:
    share = summarise(fit.draws(f"{rate}_synchrony").mean(axis=1))
    return _(
        "About {share} of the ups and downs are shared ({interval}).",
        share=percent(share["median"]),
        interval=interval(share, percent),
    )


def trend_summary(fit: Fit, rate: str, years: Sequence[int]) -> pd.DataFrame:
    return summarise_rows(1 / (1 + np.exp(-fit.draws(f"{rate}_trend").T)), years)


def modelled_years(stock: Stock, rate: str) -> list[int]:
    """Survival goes by the year of the smolts."""
    return [year - (rate == "survival") for year in stock.years[FIRST_MODELLED:].tolist()]


def catch_table(future: Forecast, fishery: Fishery, options: Sequence[float]) -> pd.DataFrame:
    """No catch always comes first."""
    parts = []
    for tonnes in sorted({0.0, *options}):
        each, together = future.chances(fishery, tonnes)
        parts.append(
            each.assign(p_all=together).reset_index(names="year").assign(tonnes=float(tonnes))
        )
    table = pd.concat(parts, ignore_index=True)
    return table[["tonnes", "year", "p_all", *table.columns[1:-2]]]


def catch_sentence(future: Forecast, fishery: Fishery, tonnes: float, wanted: float) -> str:
    with_catch, without = (future.chances(fishery, catch)[1] for catch in (tonnes, 0))
    if np.isnan(without).any():
        return _("Catch options need each region's “egg_limit”, in the “regions” table.")
    values = {
        "chance": chance_in_words(with_catch[-1]),
        "year": future.years[-1],
        "without": probability(without[-1]),
    }
    sentence = _(
        "With {tonnes} t a year caught at sea, the chance that all regions meet their egg limits "
        "in {year} is {chance}, against {without} with no catch.",
        tonnes=whole(tonnes), **values,
    )  # fmt: skip
    met = _("That reaches the {wanted} asked for in all three years.", wanted=percent(wanted))
    missed = _(
        "That falls short of the {wanted} asked for in at least one of the three years.",
        wanted=percent(wanted),
    )
    return labelled(future.stock, f"{sentence} {met if with_catch.min() >= wanted else missed}")


def catch_notes(stock: Stock, fishery: Fishery) -> list[str]:
    notes = [
        _(
            "A tonne is taken as {fish} fish, of which {share} come from the stocks that share "
            "this fishery: replace these examples with current figures.",
            fish=number(1000 / fishery.mean_weight_kg / fishery.sharing),
            share=percent(fishery.origin_share),
        ),
        _(
            "There is no fishing in home waters. A catch at Greenland costs eggs from the next "
            "year on. North American stocks are not checked."
        ),
    ]
    unlimited = [
        name
        for name, limit in zip(stock.regions.names, stock.regions.egg_limit, strict=True)
        if np.isnan(limit)
    ]
    return (
        [*notes, _("Left out for want of a limit: {regions}.", regions=", ".join(unlimited))]
        if unlimited
        else notes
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
