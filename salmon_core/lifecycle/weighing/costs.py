"""What a scenario costs, at the user's prices or the river's. Salar has none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from salmon_core.common.summaries import Floats, Integers
from salmon_core.language import _
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.trajectories import Trajectories
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.settings import DEAREST

DISCOUNT, WORTH = "discount_rate", "adult_worth"
_ONCE = ("cost_barrier", "cost_habitat")
_OPTIONAL = ("cost_hatchery", "cost_generation")  # which are nothing unless they are given
Effort: TypeAlias = Mapping[str, Floats]  # by price lever, how much of that thing each year takes


@dataclass(frozen=True)
class Cost:
    """Over the whole projection, discounted if a rate is given."""

    total: float
    extra: float  # over today's management
    once: float  # these two are over today's management too, and not discounted
    yearly: float
    extra_wild_adults: float  # the median of paired futures
    unpriced: tuple[str, ...]  # price levers that it uses, and that were not given
    comparable: bool  # all that differs from today's management has a price

    @property
    def per_extra_wild_adult(self) -> float | None:
        """None unless more is spent, and more wild fish return."""
        gains = self.comparable and self.extra > 0 and self.extra_wild_adults >= 1
        return self.extra / self.extra_wild_adults if gains else None


def dam_key(price: str, name: str, main_dam: str) -> str:
    return price if name == main_dam else f"{price}:{name}"


def price_levers(
    stages: Sequence[str], barriers: Sequence[str], main_dam: str, stored: Mapping[str, float]
) -> list[Lever]:
    """A river's `stored` prices are the defaults. A dam with none takes the main dam's."""
    fish = {
        "fry": _("Price of one fry"),
        "eggs": _("Price of one egg"),
        "smolts": _("Price of one smolt"),
    }
    titles = {f"cost_{stage}": fish[stage] for stage in stages}
    titles["cost_hatchery"] = _("Running the hatchery, a year")
    hints = {WORTH: _("The most that the payer would give for one more adult.")}
    for name in barriers:
        removal, lost = (dam_key(x, name, main_dam) for x in ("cost_barrier", "cost_generation"))
        titles[removal] = _("Price of removing {dam}", dam=name or _("the dam"))
        titles[lost] = _("Generation lost without {dam}, a year", dam=name or _("the dam"))
        hints[removal] = _("Paid once. Removing a share of its effect costs that share.")
    titles["cost_habitat"] = _("Price of one m² of habitat")
    titles |= {DISCOUNT: _("Discount rate"), WORTH: _("Worth of one more adult")}
    by_name = {fold(key): price for key, price in stored.items()}

    def lever(key: str, title: str) -> Lever:
        kind = key.partition(":")[0]
        exact = fold(key if ":" in key else f"{key}:{main_dam}")
        return Lever(
            key,
            title,
            kind="share" if key == DISCOUNT else "price",
            high=DEAREST[kind],
            default=by_name.get(exact, stored.get(kind)),
            section="cost",
            help=hints.get(key, ""),
        )

    found = [lever(*item) for item in titles.items()]
    named = [x for x in found if x.key in ("cost_barrier", "cost_generation") and main_dam]
    return found + [
        replace(x, key=f"{x.key}:{main_dam}", default=None, same_as=x.key) for x in named
    ]


def efforts(
    years: Integers,
    stocked: Mapping[str, Floats],
    dams: Mapping[str, Floats],
    main_dam: str,
    habitat: Floats,
) -> Effort:
    """From each year's releases by stage, share of each dam that is gone, and m² gained so far."""
    found = {f"cost_{stage}": fish for stage, fish in stocked.items()}
    found["cost_hatchery"] = (sum(stocked.values(), np.zeros(len(years))) > 0) * 1.0
    for name, gone in dams.items():
        found[dam_key("cost_barrier", name, main_dam)] = np.diff(gone, prepend=0)
        found[dam_key("cost_generation", name, main_dam)] = gone
    return found | {"cost_habitat": np.diff(habitat, prepend=0)}


def cost_of(
    prices: Scenario, effort: Effort, todays: Effort, extra_wild_adults: float, waiting: int = 0
) -> Cost | None:
    """None until something has a price. The years before the actions start are left out."""
    if not any(key in prices for key in effort):
        return None
    weights = (1.0 + prices.get(DISCOUNT, 0)) ** -np.arange(len(effort["cost_habitat"]) - waiting)
    more = {key: (effort[key] - todays[key])[waiting:] * prices.get(key, 0) for key in effort}
    # A hatchery may be priced by its year alone.
    missing = [
        key
        for key in effort
        if key not in prices
        and not key.startswith(_OPTIONAL)
        and (
            key.startswith(_ONCE)
            or "cost_hatchery" not in prices
            or np.array_equal(effort["cost_hatchery"], todays["cost_hatchery"])
        )
    ]
    return Cost(
        float(sum(x[waiting:] @ weights * prices.get(key, 0) for key, x in effort.items())),
        float(sum(x @ weights for x in more.values())),
        float(sum(x.sum() for key, x in more.items() if key.startswith(_ONCE))),
        float(sum(x[-1] for key, x in more.items() if not key.startswith(_ONCE))),
        extra_wild_adults,
        tuple(key for key in missing if effort[key].any() or todays[key].any()),
        all(np.array_equal(effort[key], todays[key]) for key in missing),
    )


def wild_adults(future: Trajectories) -> Floats:
    """In each future, over all its years."""
    return (future.returns * future.wild_share).sum(axis=0)
