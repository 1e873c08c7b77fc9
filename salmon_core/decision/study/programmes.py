"""Exact linear programmes over every utility that never falls and lies between two bounds."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import highspy
import numpy as np
from scipy import sparse

from salmon_core.common.errors import FitError
from salmon_core.common.summaries import Floats
from salmon_core.language import _


@dataclass(frozen=True, eq=False)
class UtilityClass:
    lowest: Floats
    highest: Floats
    largest_step: float = 1.0  # between neighbouring cells

    def solver(self) -> highspy.Highs:
        """One programme whose objective is swapped, so that each solve starts from the last."""
        cells = np.arange(self.lowest.size).reshape(self.lowest.shape)
        lesser = np.concatenate([cells[:-1].ravel(), cells[:, :-1].ravel()])
        greater = np.concatenate([cells[1:].ravel(), cells[:, 1:].ravel()])
        solver, identity = highspy.Highs(), sparse.eye_array(cells.size, format="csr")
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
            solver.setOptionValue(option, value)
        solver.addVars(cells.size, self.lowest.ravel().tolist(), self.highest.ravel().tolist())
        _add_rows(solver, identity[greater] - identity[lesser], self.largest_step)
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        return solver


def regrets(
    chances: Floats, utilities: UtilityClass, progress: Callable[[int], object] = int
) -> Floats:
    """[a, b]: the most that anyone prefers option b to option a. `chances` is (option, cells…)."""
    flat, solver = chances.reshape(len(chances), -1), utilities.solver()
    table = np.zeros((len(flat), len(flat)))
    for own, rival in product(range(len(flat)), repeat=2):
        if not rival:
            progress(own)
        if own != rival:
            table[own, rival] = _maximum(solver, flat[rival] - flat[own])
    return table


def highest_satisfaction(chances: Floats, utilities: UtilityClass) -> Floats:
    solver = utilities.solver()
    return np.array([_maximum(solver, option.ravel()) for option in chances])


def winning_margins(chances: Floats, utilities: UtilityClass) -> Floats:
    """The most by which each option beats all the others for someone; negative if it never does."""
    flat, margins = chances.reshape(len(chances), -1), []
    for own, option in enumerate(flat):
        solver, leads = utilities.solver(), option - np.delete(flat, own, axis=0)
        solver.addVar(-1, 1)
        _add_rows(
            solver,
            sparse.csr_array(np.column_stack([leads, -np.ones(len(leads))])),
            highspy.kHighsInf,
        )
        margins.append(_maximum(solver, np.append(np.zeros(len(option)), 1.0)))
    return np.array(margins)


def _add_rows(solver: highspy.Highs, rows: sparse.csr_array, most: float) -> None:
    count = rows.shape[0]
    solver.addRows(
        count,
        np.zeros(count),
        np.full(count, most),
        rows.nnz,
        rows.indptr[:-1],
        rows.indices,
        rows.data,
    )


def _maximum(solver: highspy.Highs, costs: Floats) -> float:
    # Options that hardly differ give costs near the solver's own tolerances.
    scale = float(np.abs(costs).max()) or 1.0
    solver.changeColsCost(
        len(costs), np.arange(len(costs), dtype=np.int32), np.asarray(costs / scale, np.float64)
    )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise FitError(
            _("The linear programme has no solution: {reason}", reason=solver.getModelStatus().name)
        )
    return scale * float(solver.getObjectiveValue())
