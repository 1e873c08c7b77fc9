"""What a scenario costs, at the user's prices or the river's. Salar has none."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from salmon_core.language import _
from salmon_core.lifecycle.levers import Lever, Scenario
from salmon_core.lifecycle.trajectories import Trajectories

_DEAREST_FISH, _DEAREST_BARRIER = 1e6, 1e12  # in any currency


@dataclass(frozen=True)
class Cost:
    """Over the whole projection, with no discounting."""

    total: float
    extra: float  # over today's management
    extra_wild_adults: float  # the median of paired futures
    unpriced: tuple[str, ...]  # price levers that it uses, and that were not given
    comparable: bool  # all that differs from today's management has a price

    @property
    def per_extra_wild_adult(self) -> float | None:
        """None unless more is spent, and more wild fish return."""
        gains = self.comparable and self.extra > 0 and self.extra_wild_adults >= 1
        return self.extra / self.extra_wild_adults if gains else None


def barrier_price(name: str, main_dam: str) -> str:
    return "cost_barrier" if name == main_dam else f"cost_barrier:{name}"


def price_levers(stages: Sequence[str], barriers: Sequence[str], main_dam: str) -> list[Lever]:
    titles = {
        "fry": _("Price of one fry"),
        "eggs": _("Price of one egg"),
        "smolts": _("Price of one smolt"),
    }
    once = _("Paid once. Removing a share of its effect costs that share.")
    fish = [Lever(f"cost_{x}", titles[x], "price", 0, _DEAREST_FISH, None, "cost") for x in stages]
    habitat = Lever(
        "cost_habitat", _("Price of one m² of habitat"), "price", 0, _DEAREST_FISH, None, "cost"
    )
    return [*fish, habitat] + [
        Lever(
            barrier_price(name, main_dam), _("Price of removing {dam}", dam=name or _("the dam")),
            "price", 0, _DEAREST_BARRIER, None, "cost", once,
        )
        for name in barriers
    ]  # fmt: skip


def with_prices(levers: Sequence[Lever], stored: Mapping[str, float]) -> list[Lever]:
    """A river's stored prices are the defaults. That of a barrier holds for each of them."""
    return [replace(x, default=stored.get(x.key.partition(":")[0], x.default)) for x in levers]


def cost_of(
    prices: Scenario,
    effort: Mapping[str, float],
    todays_effort: Mapping[str, float],
    chosen: Trajectories,
    today: Trajectories,
) -> Cost:
    """An effort is a quantity for each price lever."""
    total, usual = (
        sum(amount * prices.get(key, 0) for key, amount in x.items())
        for x in (effort, todays_effort)
    )
    missing = [key for key in effort if key not in prices]
    gained = chosen.returns * chosen.wild_share - today.returns * today.wild_share
    return Cost(
        total,
        total - usual,
        float(np.median(gained.sum(axis=0))),
        tuple(key for key in missing if effort[key] or todays_effort[key]),
        all(effort[key] == todays_effort[key] for key in missing),
    )
