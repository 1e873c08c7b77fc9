"""The ocean phase in words and tables."""

from collections.abc import Sequence

import numpy as np

from salmon_core.abundance.provenance import convergence_details, convergence_warnings
from salmon_core.abundance.wording import amount, impossible_rates_sentence, interval
from salmon_core.common.summaries import Summary, summarise
from salmon_core.language import N_, _, number, percent, probability, whole
from salmon_core.ocean.answer import (
    OUR_RIVERS,
    SIMULATED,
    CatchOptions,
    Fishery,
    History,
    OceanAnswer,
    RiverSignal,
    Stock,
)
from salmon_core.section import Section, grounds

_COMPARED_YEARS, _OFTEN_CAPPED, _MOST_NAMED = 5, 0.05, 8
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
    """What every chart and export of the stock carries."""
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
    """What the stock takes from defaults, and the rivers that it lacks."""
    found = []
    if kinds := [kind for kind in _CONSTANTS if kind in stock.defaulted]:
        text = _(
            "For {regions}, defaults from the regions of Massiot-Granier (2014) stand in for: "
            "{constants}. Trust the changes in survival at sea more than its level.",
            regions=_named(list(dict.fromkeys(x for kind in kinds for x in stock.defaulted[kind]))),
            constants=", ".join(_(_CONSTANTS[kind]) for kind in kinds),
        )
        found.append(text)
    if summed := stock.summed:
        doubts = (
            (summed.with_default_eggs, _("The eggs of these rivers rest on defaults: {names}.")),
            (summed.without_sea_ages, _("Left out for want of adults by sea age: {names}.")),
            (summed.short_regions, _("Regions left out for want of years: {names}.")),
        )
        found += [text.format(names=_named(names)) for names, text in doubts if names]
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
    """What the data say before any fit."""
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


def _named(names: Sequence[str]) -> str:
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
        totals[:, -_COMPARED_YEARS:].mean(axis=1) / totals[:, :_COMPARED_YEARS].mean(axis=1)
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


def signal_section(signal: RiverSignal) -> Section:
    left_out = _("This river is left out of the chart and of the shared trend.")
    warnings = [
        f"{name} – {impossible_rates_sentence(rates)} {left_out}"
        for name, rates in signal.impossible.items()
    ]
    if not (sound := signal.sound):
        needs = _("Return rates need yearly smolts, and adults by sea age.")
        return Section(_("Return rates"), needs, doubts=warnings)
    recent = {name: summary.iloc[-_COMPARED_YEARS:] for name, summary in sound.items()}
    rates = [
        _(
            "{share} on the {river} (smolts of {first}–{last})",
            share=percent(rows["median"].mean(), 1),
            river=name,
            first=rows.index[0],
            last=rows.index[-1],
        )
        for name, rows in recent.items()
    ]
    note = _(
        "Strays count as returns, and fishing at sea as deaths. The trend is fitted here to "
        "the medians, and a few rivers cannot speak for the ocean."
    )
    answer = _("The share of smolts that came back lately: {rates}.", rates=_named(rates))
    return Section(_("Return rates"), answer, doubts=warnings, grounds=grounds(_("The data"), note))


def catch_sentence(options: CatchOptions, catch: float, wanted: float) -> str:
    future = options.future
    if not options.has_effect:
        return _not_fished()
    if not options.has_limits:
        return _without_limits(future.stock)
    with_catch = options.together(catch)
    values = {
        "chance": probability(with_catch[-1]),
        "year": future.years[-1],
        "without": probability(options.together(0)[-1]),
    }
    if not isinstance(options.lever, Fishery):
        sentence = _(
            "With {share} of the run killed at home, the chance that all regions meet their egg "
            "limits in {year} is {chance}, against {without} with no catch.",
            share=percent(catch), **values,
        )  # fmt: skip
        return labelled(future.stock, f"{sentence} {_room_at_home(options, wanted)}")
    sentence = _(
        "With {tonnes} t a year caught at sea, the chance that all regions meet their egg limits "
        "in {year} is {chance}, against {without} with no catch.",
        tonnes=whole(catch), **values,
    )  # fmt: skip
    met = _("That reaches the {wanted} asked for in all three years.", wanted=percent(wanted))
    missed = _(
        "That falls short of the {wanted} asked for in at least one of the three years.",
        wanted=percent(wanted),
    )
    return labelled(future.stock, f"{sentence} {met if with_catch.min() >= wanted else missed}")


def _room_at_home(options: CatchOptions, wanted: float) -> str:
    if (largest := options.future.largest_home_catch(wanted)) < 0:
        text = _("Even no catch falls short of the {wanted} asked for in at least one year.")
        return text.format(wanted=percent(wanted))
    return _(
        "Up to {share} can be killed while keeping the {wanted} asked for in all three years.",
        share=percent(np.floor(100 * largest) / 100),
        wanted=percent(wanted),
    )


def _not_fished() -> str:
    return _(
        "This fishery at sea takes none of these fish, so its catch changes nothing. Try the "
        "catch in home waters."
    )


def _without_limits(stock: Stock) -> str:
    if stock.summed:
        return _(
            "A region's limit is the sum of its rivers' limits. These rivers have none: {names}.",
            names=_named(stock.summed.without_limit),
        )
    return _("Catch options need each region's “egg_limit”, in the “regions” table.")


def catch_warnings(options: CatchOptions) -> list[str]:
    stock, found = options.future.stock, []
    if isinstance(options.lever, Fishery) and (names := stock.defaulted.get("sea_shares")):
        text = _(
            "Nobody gave the share of the catch at sea that comes from {regions}. These fish are "
            "assumed to be caught as often as southern Europe's, which may be far from true.",
            regions=_named(names),
        )
        found.append(text)
    if stock.summed and (names := stock.summed.with_provisional_limit):
        found.append(_("The limits of these rivers are provisional: {names}.", names=_named(names)))
    return found


def catch_notes(options: CatchOptions) -> list[str]:
    stock, fishery = options.future.stock, options.lever
    if not options.has_effect:
        notes = [_not_fished()]
    elif isinstance(fishery, Fishery):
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
    else:
        notes = [
            _(
                "Over the last five years, {share} of the run was killed at home. These options "
                "have no fishing at sea.",
                share=percent(stock.recent_home_catch),
            ),
            ""
            if stock.is_fished_at_sea
            else _("No share of a catch at sea is on record for these fish."),
        ]
    limits = zip(stock.regions.names, stock.regions.egg_limit, strict=True)
    if unlimited := [name for name, limit in limits if np.isnan(limit)]:
        notes.append(_("Left out for want of a limit: {regions}.", regions=", ".join(unlimited)))
        notes.append(_without_limits(stock) if stock.summed else "")
    if stock.summed:
        notes.append(_("A region can meet its limit while some of its rivers miss theirs."))
    return list(filter(None, notes))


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


def stock_section(answer: OceanAnswer, options: CatchOptions | None = None) -> Section:
    fit = answer.fit
    return Section(
        _("Ocean"),
        abundance_sentence(answer.history),
        labels=[stock_label(answer.stock)] if answer.stock.simulated else [],
        doubts=[
            *convergence_warnings(fit.convergence),
            *(catch_warnings(options) if options else ()),
            *stock_warnings(answer),
        ],
        grounds=[
            *grounds(_("The model"), *stock_notes(answer)),
            *grounds(_("Catch options"), *(catch_notes(options) if options else ())),
            *grounds(_("Convergence"), convergence_details(fit.convergence)),
        ],
    )
