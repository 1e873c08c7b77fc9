"""A year's sum in words."""

from collections.abc import Callable, Sequence

import pandas as pd

from salmon_core.language import N_, _, labels, number, percent, whole
from salmon_core.language.labels import label
from salmon_core.ledger.wording import ASSUMPTIONS, EVIDENCE, SOURCES
from salmon_core.rivers.schema.catalogue import ASSUMED_SHARES
from salmon_core.status.sums.answer import Step, Sums

_STEPS = {
    **ASSUMPTIONS,
    "counted_catch": N_("Rod catch, kept and released"),
    "counted_counter": N_("Fish counted"),
    "counted_spawners": N_("Spawners seen"),
    "counted_redds": N_("Redds counted"),
    "share_surveyed": N_("Share of the river surveyed"),
    "caught_twice": N_("Released fish caught a second time"),
    "caught": N_("Fish caught"),
    "taken_below": N_("Fish taken further down"),
    "lopsided": N_("Allowance for lopsided ranges"),
    "run": N_("Run"),
    "kept": N_("Fish kept"),
    "release_deaths": N_("Deaths after release"),
    "other_removals": N_("Other removals"),
    "broodstock": N_("Broodstock"),
    "other_losses": N_("Other losses"),
    "spawners": N_("Spawners"),
    "eggs_per_spawner": N_("Eggs for each spawner"),
    "female_kg_per_spawner": N_("Kilograms of females for each spawner"),
    "eggs_per_kg": N_("Eggs in a kilogram"),
    "eggs": N_("Eggs"),
    "female_kg": N_("Kilograms of females"),
    "limit_eggs": N_("Limit, in eggs"),
    "limit_female_kg": N_("Limit, in kilograms of females"),
    "limit_spawners": N_("Limit, in spawners"),
    "limit_adults": N_("Limit, in returning adults"),
    "attainment": N_("Share of the limit"),
}
_SHARES = {*ASSUMED_SHARES, "share_surveyed", "days_counted"} - {"release_deaths"}


def sum_sentence(found: Sums) -> str:
    totals = {step.name: step.total or 0 for step in found.steps}
    return _(
        "{river}, {year}: from {evidence}, about {run:# salmon returned|# salmon returned} and "
        "{spawners:# spawned|# spawned}.",
        river=found.status.river.name,
        year=found.year,
        evidence=_(EVIDENCE[found.evidence]),
        run=whole(totals["run"]),
        spawners=whole(totals["spawners"]),
    )


def medians_note() -> str:
    return _(
        "Each line is the middle of its range, so the last digits may not add up. A lopsided range "
        "has its middle a little off its likely value."
    )


def steps_table(steps: Sequence[Step]) -> pd.DataFrame:
    classes = list(steps[0].by_class)
    rows = []
    for step in steps:
        write = _writer(step)
        cells = {label(labels.CLASSES, x): step.by_class.get(x) for x in classes}
        if len(classes) > 1:
            cells[_("Total")] = step.total
        elif step.total is not None:
            cells = dict.fromkeys(cells, step.total)
        rows.append(
            {
                _("Step"): f"{step.sign} {label(_STEPS, step.name)}".strip(),
                **{name: "" if x is None else write(x) for name, x in cells.items()},
                _("Source"): label(SOURCES, step.source),
            }
        )
    table = pd.DataFrame(rows)
    return table.loc[:, (table != "").any()]


def _writer(step: Step) -> Callable[[float], str]:
    if step.name == "attainment":
        return percent
    if step.name in _SHARES:
        return lambda share: percent(share, 1)
    is_rate = step.sign in ("×", "÷") and step.total is None
    return lambda value: number(value, 4) if is_rate or value >= 1e5 else whole(round(value) + 0.0)
