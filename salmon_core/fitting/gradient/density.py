"""From a PyMC model to the tapes that the sampler needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pymc as pm
from pymc.initial_point import make_initial_point_expression

from salmon_core.common.summaries import Floats
from salmon_core.fitting.gradient.tape import Recorder, Tape
from salmon_core.fitting.gradient.tracing import Slots, Tracer


@dataclass(frozen=True, eq=False)
class Density:
    """A model on given data, as a function of one unconstrained vector."""

    start: Floats
    log_density: Tape
    quantities: Tape
    shapes: Mapping[str, tuple[int, ...]]

    def evaluate(self, points: Floats) -> dict[str, Floats]:
        """The named quantities at points shaped (..., unknown)."""
        flat = self.quantities.evaluate(points.reshape(-1, points.shape[-1]))
        ends = np.cumsum([int(np.prod(shape)) for shape in self.shapes.values()])
        parts = zip(self.shapes.items(), np.split(flat, ends[:-1], axis=1), strict=True)
        return {name: part.reshape(points.shape[:-1] + shape) for (name, shape), part in parts}


class Graph:
    """A model's symbolic density. Building it is the slow part; `bind` swaps its `pm.Data`."""

    def __init__(self, model: pm.Model, names: Sequence[str]) -> None:
        self.model = model
        self.dims = {name: list(model.named_vars_to_dims.get(name, ())) for name in names}
        self.starts = make_initial_point_expression(
            free_rvs=model.free_RVs,
            rvs_to_transforms=model.rvs_to_transforms,
            initval_strategies=model.rvs_to_initial_values,
            jitter_rvs=set(),
            return_transformed=True,
        )

    @cached_property
    def _outputs(self) -> list[Any]:
        """The log density, then the named quantities, in terms of the unconstrained unknowns."""
        named = [self.model[name] for name in self.dims]
        return list(self.model.replace_rvs_by_values([_log_density(self.model), *named]))

    def bind(self, data: Mapping[str, Any]) -> Density:
        known: dict[Any, Any] = {
            self.model[name]: np.asarray(value) for name, value in data.items()
        }
        constants = Tracer(Recorder(0), known)
        starts = [np.asarray(constants.value(start), dtype=float) for start in self.starts]
        count = 0
        for variable, start in zip(self.model.value_vars, starts, strict=True):
            known[variable] = Slots(count + np.arange(start.size).reshape(start.shape))
            count += start.size
        recorder = Recorder(count)
        tracer = Tracer(recorder, known)
        total, *named = map(tracer.slots, self._outputs)
        return Density(
            np.concatenate([start.ravel() for start in starts]),
            recorder.finish(total.reshape(1)),
            recorder.finish(np.concatenate([found.ravel() for found in named])),
            {name: found.shape for name, found in zip(self.dims, named, strict=True)},
        )


def _log_density(model: pm.Model) -> Any:
    """What `model.logp` gives, without its rewriting of the whole graph, which takes seconds."""
    terms = list(model.potentials)
    for variable in model.basic_RVs:
        value = model.rvs_to_values[variable]
        if transform := model.rvs_to_transforms[variable]:
            terms.append(transform.log_jac_det(value, *variable.owner.inputs))
            value = transform.backward(value, *variable.owner.inputs)
        terms.append(pm.logp(variable, value))
    return pm.math.sum([term.sum() for term in terms])
