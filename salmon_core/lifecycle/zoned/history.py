"""A fitted river's past, as arrays whose last axis is the draw."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit
from salmon_core.lifecycle.zoned import dynamics, survival
from salmon_core.lifecycle.zoned.draws import Parameters
from salmon_core.lifecycle.zoned.inputs import Inputs


@dataclass(frozen=True, eq=False)
class History:
    inputs: Inputs
    fit: Fit

    def __getitem__(self, name: str) -> Floats:
        return np.moveaxis(self.fit.draws(name), 0, -1)

    @cached_property
    def parameters(self) -> Parameters:
        network, zero = self.inputs.network, np.zeros_like(self["survival"])
        by_barrier = np.zeros((len(network.barriers), len(zero)))

        def known(name: str, otherwise: Floats = zero) -> Floats:
            return self[name] if name in self.fit.posterior else otherwise

        main = np.isin(network.barrier_names, network.main_dam)[:, None]
        scalars = (
            "wild_slope", "fry_slope", "egg_survival", "carrying_capacity", "zone_effect",
            "wild_sd",
            "egg_sd", "survival", "survival_step_sd", "returns_sd", "habitat_weight",
        )  # fmt: skip
        return Parameters(
            **{name: known(name) for name in scalars},
            fry_sd=known("fry_sd", self["wild_sd"]),
            passage_offset=known("passage_offset", by_barrier),
            passage_sd=known("passage_sd", by_barrier),
            downstream_survival=np.where(main, known("dam_survival"), 1.0),
        )

    @cached_property
    def smolt_survival(self) -> Floats:
        """Past the barriers, by zone."""
        return dynamics.downstream_survival(
            self.inputs.network, self.parameters.downstream_survival
        )

    @property
    def homing_counts_losses(self) -> bool:
        return bool(self.fit.notes["homing"] == "survivors")

    @cached_property
    def wild_share(self) -> Floats:
        """Of each modelled year's expected returns, the share born in the river."""
        lagged = survival.lag_matrix(self.inputs)[self.inputs.first_modelled :]
        wild = self.parameters.survival * (
            lagged @ (self["wild"] * self.smolt_survival).sum(axis=1)
        )
        returns = self["returns"][self.inputs.first_modelled :]
        return np.minimum(wild * np.exp(self["returns_residual"]) / returns, 1)

    def capacity(self) -> Floats:
        """The river's juvenile capacity, by year."""
        factors = dynamics.zone_factors(self.inputs.network, self.parameters)
        return self.inputs.area[:-1] @ factors * self.parameters.carrying_capacity
