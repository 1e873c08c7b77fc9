"""What each kind of stakeholder gives up by accepting each option."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.decision import programmes
from salmon_core.decision.utilities import ANGLER, CONSERVATIONIST, View
from salmon_core.fitting.jobs.progress import Stage, current_report

TIE = 0.01  # about the Monte Carlo error of a difference in satisfaction


_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Ranking:
    """The options under one definition of the conservation limit."""

    chances: Floats  # (option, adults, wild share)
    utilities: programmes.UtilityClass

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
    def compromise(self) -> int:
        return int(self.worst_regret.argmin())

    @property
    def tied(self) -> np.ndarray:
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
