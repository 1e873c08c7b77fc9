"""What each kind of stakeholder gives up by accepting each option."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.decision.study import programmes
from salmon_core.decision.study.utilities import ANGLER, CONSERVATIONIST, View
from salmon_core.fitting.jobs.progress import Stage, current_report

TIE = 0.01  # about the Monte Carlo error of a difference in satisfaction


_SAME_RUN = 0.02  # and of a median number of adults, as a share
_CONTENT = 0.25  # what the most easily satisfied feel at one and a half times the limit
_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Ranking:
    """The options under one definition of the conservation limit."""

    chances: Floats  # (option, adults, wild share)
    utilities: programmes.UtilityClass
    attainment: Floats  # each option's median adults, as a share of the limit

    @cached_property
    def regrets(self) -> Floats:
        report = current_report()
        return programmes.regrets(
            self.chances,
            self.utilities,
            lambda done: report(Stage.COMPARING, f"{done // 10 * 10}/{len(self.chances)}"),
        )

    @cached_property
    def worst_regret(self) -> Floats:
        return self.regrets.max(axis=1)

    @property
    def all_fall_short(self) -> bool:
        """Satisfaction is then near zero for everyone, and only closeness to the limit ranks."""
        return bool((self.attainment < 1).all())

    @property
    def nobody_content(self) -> bool:
        return bool(self.satisfaction_range.max() < _CONTENT)

    @property
    def order(self) -> np.ndarray:
        """The options, best first."""
        closest = -self.attainment
        return np.lexsort([closest] if self.all_fall_short else [closest, self.worst_regret])

    @property
    def compromise(self) -> int:
        return int(self.order[0])

    @property
    def tied(self) -> np.ndarray:
        if self.all_fall_short:
            return self.attainment >= self.attainment.max() * (1 - _SAME_RUN)
        return self.worst_regret <= self.worst_regret.min() + TIE

    @cached_property
    def best_for_someone(self) -> np.ndarray:
        return programmes.winning_margins(self.chances, self.utilities) >= -_ROUNDING

    @cached_property
    def best_satisfaction(self) -> tuple[float, float]:
        highest = programmes.highest_satisfaction(self.chances, self.utilities)
        return float(self.satisfaction(CONSERVATIONIST).max()), float(highest.max())

    @property
    def p_below_limit(self) -> Floats:
        return self.chances[:, 0].sum(axis=1)

    @cached_property
    def satisfaction_range(self) -> Floats:
        """For each option: that of the most demanding stakeholder, and of the least."""
        return np.column_stack([self.satisfaction(view) for view in (CONSERVATIONIST, ANGLER)])

    def satisfaction(self, view: View) -> Floats:
        return np.tensordot(self.chances, view.utility())

    def agrees_with(self, other: "Ranking") -> bool:
        """Whether some option is a best compromise in both."""
        return bool((self.tied & other.tied).any())
