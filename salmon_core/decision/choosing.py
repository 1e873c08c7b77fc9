"""The order of the options, once the committee has weighed them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats, Integers
from salmon_core.decision.committee import TIE, Committee, Stakeholder
from salmon_core.decision.rows import Row
from salmon_core.lifecycle.answer import NEGLIGIBLE

_SAME_CHANCE = 0.01


@dataclass(frozen=True, eq=False)
class Choosing:
    rows: Sequence[Row]
    stakeholders: Sequence[Stakeholder]
    futures: Integers | None = None  # only these, as if a measurement had ruled out the others

    @cached_property
    def all_fall_short(self) -> bool:
        return all(x.outcome.typical < x.needed for x in self.rows)

    def is_set_aside(self, row: Row) -> bool:
        """No option wins by seeming free; nor by unproven stocking, while another is enough."""
        return row.lacks_a_price or (row.is_unproven and not self.all_fall_short)

    @property
    def ranked(self) -> list[Row]:
        return [self.rows[at] for at in self._order[0]]

    @property
    def tied(self) -> list[Row]:
        """The choice, and those as good."""
        return self.ranked[: self._order[1]]

    @cached_property
    def favourites(self) -> list[Row]:
        """Each stakeholder's, which may be unproven but must have its price."""
        return self._favourites_among([not x.lacks_a_price for x in self.rows])

    @property
    def contenders(self) -> list[Row]:
        """Each stakeholder's favourite among the options that can win."""
        return self._favourites_among([not self.is_set_aside(x) for x in self.rows])

    def _favourites_among(self, is_open: Sequence[bool]) -> list[Row]:
        return [self.rows[at] for at in self._committee(is_open).favourites]

    def _committee(self, is_open: Sequence[bool]) -> Committee:
        expected = [
            x.expected if self.futures is None else x.concerns[:, self.futures].mean(axis=1)
            for x in self.rows
        ]
        return Committee(self.stakeholders, np.array(expected), np.array(is_open) >= any(is_open))

    @cached_property
    def _order(self) -> tuple[Integers, int]:
        """Best first, and how many tie. Where nothing is enough, keeping the stock comes first."""
        committee = self._committee([not self.is_set_aside(x) for x in self.rows])
        is_open, regret = committee.is_open, committee.worst_regret
        at_risk = self._at_risk(is_open)
        leading = is_open & (at_risk == 0)
        is_tied = leading & (regret <= regret[leading].min() + TIE)
        actions = np.array([len(x.option.scenario) for x in self.rows])
        return np.lexsort([regret, actions * is_tied, at_risk, ~is_open, ~is_tied]), is_tied.sum()

    def _at_risk(self, is_open: np.ndarray) -> Floats:
        """The chance of losing the stock; zero for those about as safe as can be afforded."""
        few = np.array([x.few * self.all_fall_short for x in self.rows])
        is_bearable = is_open & [not x.is_ruinous for x in self.rows]
        safest = few[is_bearable if is_bearable.any() else is_open].min()
        return np.where((few < NEGLIGIBLE) | (few <= safest + _SAME_CHANCE), 0, few)
