"""Salar's public functions. Each returns what its command prints with `--json`.

Only the names listed here are public. Their arguments and keys are kept from one release to the
next, and new ones may be added. `answer`, `warnings` and `notes` are prose and may be reworded.
"""

import importlib
from typing import TYPE_CHECKING

from salmon_core.common.errors import FitError, InputError, SalarError

if TYPE_CHECKING:
    from salmon_core.api.backups import backup, restore
    from salmon_core.api.data import (
        delete_river,
        export_river,
        import_river,
        mark_season,
        rename_river,
        restore_version,
        versions,
    )
    from salmon_core.api.decisions import decide
    from salmon_core.api.fitting import fit
    from salmon_core.api.forecasts import forecast
    from salmon_core.api.ledgers import ledger
    from salmon_core.api.limits import conservation_limit, sensitivity
    from salmon_core.api.oceans import ocean
    from salmon_core.api.projections import hindcast, levers, project, what_helps
    from salmon_core.api.seasons import season
    from salmon_core.api.series import abundance, rivers, update
    from salmon_core.api.sharing import delete_scenario, report, scenarios
    from salmon_core.api.statuses import status

__all__ = [
    "FitError",
    "InputError",
    "SalarError",
    "abundance",
    "backup",
    "conservation_limit",
    "decide",
    "delete_river",
    "delete_scenario",
    "export_river",
    "fit",
    "forecast",
    "hindcast",
    "import_river",
    "ledger",
    "levers",
    "mark_season",
    "ocean",
    "project",
    "rename_river",
    "report",
    "restore",
    "restore_version",
    "rivers",
    "scenarios",
    "season",
    "sensitivity",
    "status",
    "update",
    "versions",
    "what_helps",
]

# Each module is imported at the first use of a function, so a command loads only its own subject.
_MODULES = {
    "backups": ("backup", "restore"),
    "data": (
        "delete_river",
        "export_river",
        "import_river",
        "mark_season",
        "rename_river",
        "restore_version",
        "versions",
    ),
    "decisions": ("decide",),
    "fitting": ("fit",),
    "forecasts": ("forecast",),
    "ledgers": ("ledger",),
    "limits": ("conservation_limit", "sensitivity"),
    "oceans": ("ocean",),
    "projections": ("hindcast", "levers", "project", "what_helps"),
    "seasons": ("season",),
    "series": ("abundance", "rivers", "update"),
    "sharing": ("delete_scenario", "report", "scenarios"),
    "statuses": ("status",),
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # or a misspelt name would pass the type checker

    def __getattr__(name: str) -> object:
        for module, functions in _MODULES.items():
            if name in functions:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
