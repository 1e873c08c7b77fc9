"""What to fit, described in plain data: it crosses processes and names the result."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

# Model -> (module with a `fit` function, version). Raise a version when its results change.
MODELS = {
    "recruitment": ("salmon_core.recruitment.model", 1),
    "recruitment_study": ("salmon_core.recruitment.sensitivity.model", 1),
    "life_cycle": ("salmon_core.lifecycle.zoned.model", 2),
    "life_cycle_by_origin": ("salmon_core.lifecycle.by_origin.model", 1),
    "ocean": ("salmon_core.ocean.model", 1),
    "ocean_process": ("salmon_core.ocean.processes", 1),
    **{
        design: (f"salmon_core.abundance.surveys.{design}", 1)
        for design in ("one_trap", "two_samples", "trap_and_fishery", "two_traps_and_redds")
    },
    "parr_stations": ("salmon_core.abundance.surveys.parr_stations", 2),
    "parr_zones": ("salmon_core.abundance.surveys.parr_zones", 2),
}  # fmt: skip
_QUICK_MODELS = ("recruitment", "ocean_process")
_CAREFUL = 0.975


@dataclass(frozen=True)
class SamplerSettings:
    chains: int = 4
    tune: int = 1000
    draws: int = 1000
    thin: int = 1
    target_accept: float = 0.9
    seed: int = 1
    correlated: bool = False  # adapt to correlations too, which pays with few unknowns

    def with_more_effort(self, diverged: bool = False) -> "SamplerSettings":
        """Longer and more careful, keeping as many draws."""
        care = 10 if diverged else 4
        if self.target_accept >= _CAREFUL:  # still smaller steps would cost more than they mend
            care = 2 if diverged else 1
        return replace(
            self,
            tune=2 * self.tune,
            draws=3 * self.draws,
            thin=3 * self.thin,
            target_accept=1 - (1 - self.target_accept) / care,
        )


@dataclass(frozen=True)
class Job:
    model: str
    data: Mapping[str, Any]
    settings: Mapping[str, Any]
    sampler: SamplerSettings = SamplerSettings()
    # Where the data came from. Not in the key: equal data give the same fit.
    river: str = field(default="", compare=False)
    data_version: int = field(default=0, compare=False)
    refit: bool = field(default=False, compare=False)  # its parts are not taken from the cache

    @cached_property
    def key(self) -> str:
        parts = [self.model, MODELS[self.model][1], self.data, self.settings, asdict(self.sampler)]
        return hashlib.sha256(json.dumps(plain(parts), sort_keys=True).encode()).hexdigest()[:32]

    @property
    def is_quick(self) -> bool:
        """A second's work: any visitor may start it, and it passes longer fits."""
        return self.model in _QUICK_MODELS and not self.settings.get("measurement_error")

    def to_json(self) -> str:
        return json.dumps(plain(asdict(self)))

    @classmethod
    def from_json(cls, text: str) -> "Job":
        fields = json.loads(text)
        return cls(**{**fields, "sampler": SamplerSettings(**fields["sampler"])})


def plain(value: Any) -> Any:
    """JSON types, with floats cut to 8 digits so that keys agree between processors."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return float(f"{value:.8g}") if isinstance(value, float) else value
