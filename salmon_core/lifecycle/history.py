"""A fitted life cycle's past: what it was given, and its draws."""

from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from salmon_core.common.summaries import Floats
from salmon_core.fitting.fit import Fit

Given = TypeVar("Given")


@dataclass(frozen=True, eq=False)
class History(Generic[Given]):
    inputs: Given
    fit: Fit

    def __getitem__(self, name: str) -> Floats:
        """Draws on the last axis."""
        return np.moveaxis(self.fit.draws(name), 0, -1)

    def get(self, name: str, otherwise: Floats) -> Floats:
        return self[name] if name in self.fit.posterior else otherwise

    def __contains__(self, name: str) -> bool:
        return name in self.fit.posterior
