"""A finished fit and its convergence verdict."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from salmon_core.common.summaries import Floats

MAX_R_HAT = 1.01
MIN_BULK_ESS = 400
MAX_DIVERGENT_SHARE = 0.005


@dataclass(frozen=True)
class Convergence:
    """The worst value of each diagnostic over the reported quantities."""

    r_hat: float
    bulk_ess: float
    divergent_share: float
    retried: bool = False

    @property
    def converged(self) -> bool:
        return (
            self.r_hat <= MAX_R_HAT
            and self.bulk_ess >= MIN_BULK_ESS
            and self.divergent_share <= MAX_DIVERGENT_SHARE
        )

    @classmethod
    def worst(cls, parts: Iterable["Convergence"]) -> "Convergence":
        parts = list(parts)
        return cls(
            max(part.r_hat for part in parts),
            min(part.bulk_ess for part in parts),
            max(part.divergent_share for part in parts),
            any(part.retried for part in parts),
        )


@dataclass(frozen=True, eq=False)
class Fit:
    posterior: Mapping[str, Floats]  # each shaped (chain, draw, ...)
    convergence: Convergence
    dims: Mapping[str, list[str]] = field(default_factory=dict)
    notes: Mapping[str, Any] = field(default_factory=dict)  # small results that are not draws
    key: str = ""
    river: str = ""
    data_version: int = 0

    def draws(self, name: str) -> Floats:
        """One quantity's draws, chains pooled."""
        values = self.posterior[name]
        return values.reshape(-1, *values.shape[2:]).astype(float)
