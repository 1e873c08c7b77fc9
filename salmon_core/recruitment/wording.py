"""The conservation limit in force, in words."""

import numpy as np

from salmon_core.abundance.wording import amount
from salmon_core.language import _, labels, number
from salmon_core.language.doubts import Doubt
from salmon_core.language.labels import label
from salmon_core.recruitment.diagnostics.wording import (
    drift_warnings,
)
from salmon_core.recruitment.in_force import LimitInForce
from salmon_core.rivers.schema.river import River


def basis_name(limit: LimitInForce) -> str:
    return label(labels.LIMIT_BASES, limit.basis)


def limit_amount(limit: LimitInForce) -> str:
    """Fish first, then eggs."""
    found = limit.equivalents
    own = f"{number(limit.value)} {labels.unit_after(number(limit.value), limit.unit)}"
    if limit.unit == "adults" or not (found.spawners and found.eggs):
        return own
    fish = amount(found.spawners)
    if limit.unit == "female_kg":
        text = _(
            "{spawners:# spawner|# spawners}, or {kg} kg of females",
            spawners=fish,
            kg=number(limit.value),
        )
    else:
        text = _(
            "{spawners:# spawner|# spawners}, or {eggs:# egg|# eggs}",
            spawners=fish,
            eggs=number(found.eggs),
        )
    if found.rests_on_defaults:
        return _("{limit}, at a default fecundity or share of females", limit=text)
    return text


def in_force_sentence(limit: LimitInForce | None) -> str:
    if limit is None:
        return _("This river has no conservation limit.")
    return _(
        "The conservation limit ({basis}) is {amount}.",
        basis=basis_name(limit),
        amount=limit_amount(limit),
    )


def returns_needed_sentence(limit: LimitInForce | None) -> str:
    """Scenarios and decisions count returning adults, and the limit counts spawners."""
    found = limit.equivalents if limit else None
    if not (limit and found and found.adults and found.spawners):
        return ""
    if limit.unit == "adults" or round(found.adults) == round(found.spawners):
        return in_force_sentence(limit)
    losses = _(
        "Under today's fishing, that takes {adults:# returning adult|# returning adults}.",
        adults=amount(found.adults),
    )
    return f"{in_force_sentence(limit)} {losses}"


def limit_warnings(limit: LimitInForce | None) -> list[str]:
    found = drift_warnings(limit.drift) if limit and limit.drift else []
    if limit and limit.outside_observed:
        text = _(
            "The adopted limit lies outside the observed stocks, where the data do not locate it."
        )
        found.append(Doubt(text, "limit"))
    if limit and limit.is_provisional:
        low, high = np.quantile(limit.factors, [0.05, 0.95]) * limit.value
        text = _(
            "The limit is provisional: it is carried over from 13 European rivers, by latitude "
            "and wetted area, and could lie anywhere from {low} to {high:# egg|# eggs}. It does "
            "not hold for Baltic or North American rivers.",
            low=number(low, 2),
            high=number(high, 2),
        )
        found.append(Doubt(text, "limit"))
    return found


def adopted_sentence(river: River) -> str:
    adopted = river.table("adopted_limit")
    if adopted.empty:
        return ""
    row = adopted.iloc[-1]
    return _(
        "Adopted limit: {limit} {unit}, from data version {version} ({curve} curve).",
        limit=number(row["limit"]),
        unit=label(labels.UNITS, row["unit"]),
        version=number(row["data_version"]),
        curve=label(labels.CURVES, str(row["model"]).partition(",")[0]),
    )


def overruled_sentence(in_force: LimitInForce | None, provisional: bool) -> str:
    """Why a provisional or an official limit, typed now, would not come into force. Else empty."""
    if in_force is None or in_force.is_provisional:
        return ""
    if in_force.basis == "adopted":
        return _(
            "The adopted limit stays in force until it is withdrawn, on the Conservation limit "
            "page."
        )
    if not provisional:
        return ""
    if in_force.basis == "official":
        return _(
            "The official limit stays in force, so no provisional one can be carried over. To drop "
            "it, delete its rows from the table of limits on the Data page."
        )
    return _(
        "This river has a limit of its own ({basis}), so no provisional one can be carried over.",
        basis=basis_name(in_force),
    )


def limit_labels(limit: LimitInForce | None) -> list[str]:
    return [_("Provisional limit")] if limit and limit.is_provisional else []
