"""Catch options in words."""

import numpy as np

from salmon_core.language import _, number, percent, probability, whole
from salmon_core.ocean.answer import (
    CatchOptions,
    Fishery,
    Stock,
)
from salmon_core.ocean.wording import first_names, labelled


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
            names=first_names(stock.summed.without_limit),
        )
    return _("Catch options need each region's “egg_limit”, in the “regions” table.")


def catch_warnings(options: CatchOptions) -> list[str]:
    stock, found = options.future.stock, []
    if isinstance(options.lever, Fishery) and (names := stock.defaulted.get("sea_shares")):
        text = _(
            "Nobody gave the share of the catch at sea that comes from {regions}. These fish are "
            "assumed to be caught as often as southern Europe's, which may be far from true.",
            regions=first_names(names),
        )
        found.append(text)
    if stock.summed and (names := stock.summed.with_provisional_limit):
        found.append(
            _("The limits of these rivers are provisional: {names}.", names=first_names(names))
        )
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
