"""A life cycle's past in words: its published runs, its stocking, its summers and its hindcasts."""

import numpy as np

from salmon_core.abundance.wording import interval
from salmon_core.language import _, number, percent, signed, whole
from salmon_core.lifecycle.basis import Basis
from salmon_core.lifecycle.past.hindcast import Hindcast
from salmon_core.lifecycle.protocol import Past
from salmon_core.lifecycle.summers import SummerEffect


def published_run_sentence(basis: Basis) -> str:
    runs = basis.observed
    return _(
        "{river} has no yearly counts here. Its study gives a mean of "
        "{adults:# returning adult|# returning adults} a year for {first}–{last}.",
        river=basis.river.name,
        adults=whole(runs.mean()),
        first=runs.index[0],
        last=runs.index[-1],
    )


def published_curve_sentence(basis: Basis) -> str:
    spawners, recruitment = basis.observed.mean(), basis.model.recruitment()
    found = recruitment.curve(np.array([spawners])).iloc[0]
    return _(
        "By its study, {spawners:# spawner|# spawners} spread over the whole river "
        "{spawners:gives|give} about {parr} parr ({interval}), which is {share} of what it could "
        "hold.",
        spawners=whole(spawners),
        parr=number(found["median"], 2),
        interval=interval(found, lambda parr: number(parr, 2)),
        share=percent(found["median"] / np.median(recruitment.capacity)),
    )


def past_sentence(past: Past) -> str:
    if past.share is None:
        return _("This river has no record of stocking.")
    values = {"share": percent(past.share["median"]), "interval": interval(past.share, percent)}
    if past.subject == "survival":
        return _(
            "In the last five years fitted, parr-to-adult survival was {share} of its early level "
            "({interval}).",
            **values,
        )
    return _(
        "About {share} of the last {years} years' returns are owed to stocking, descendants "
        "included ({interval}).",
        years=past.years,
        **values,
    )


def hindcast_sentence(found: Hindcast) -> str:
    return _(
        "Fitted up to {cuts}, the model forecast the next five years. Of {years} runs, {wide} "
        "fell in its 95% interval and {narrow} in its 50% interval. It missed by {error} fish on "
        "average; “the same as the last five years” missed by {naive}.",
        cuts=", ".join(map(str, sorted(found.fits))),
        years=len(found.checked),
        wide=found.covered(),
        narrow=found.covered("q25", "q75"),
        error=whole(found.error()),
        naive=whole(found.error("naive")),
    )


def summers_sentence(effect: SummerEffect) -> str:
    low, middle, high = np.quantile(effect.loss, [0.025, 0.5, 0.975])
    text = (
        _(
            "Over {years} years here, the hottest quarter of the summers changed the juveniles "
            "by {change} ({low} to {high})."
        )
        if effect.measure == "temperature"
        else _(
            "Over {years} years here, the driest quarter of the summers changed the juveniles by "
            "{change} ({low} to {high})."
        )
    )
    ends = {"change": -middle, "low": -high, "high": -low}
    return text.format(years=len(effect.table), **{x: signed(y, percent) for x, y in ends.items()})
