"""Saved scenarios and reports."""

from collections.abc import Sequence
from pathlib import Path
from typing import TypedDict

from salmon_core.abundance.answer import surveyed_river, with_surveys
from salmon_core.api.data import Written, write_file
from salmon_core.api.projections import ProjectedYear
from salmon_core.api.result import (
    CostEntry,
    DifferenceEntry,
    LimitEntry,
    Presented,
    cost_entry,
    difference_entry,
    limit_entry,
    records,
    said,
)
from salmon_core.common.checks import check_choice, check_output, check_range
from salmon_core.common.errors import InputError
from salmon_core.dossier.slides import deletion_warning, list_slides
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import LANGUAGES, _, language, using_language
from salmon_core.lifecycle.saved import records as store
from salmon_core.lifecycle.saved.answer import (
    MOST_COMPARED,
    Comparison,
    compare_saved,
)
from salmon_core.lifecycle.section import comparison_section
from salmon_core.recruitment.answer import limit_in_force
from salmon_core.rivers.store.rivers import find_version, load_river
from salmon_core.section import Section
from salmon_core.status.schemes.answer import scheme_of


class ScenarioEntry(TypedDict):
    name: str
    note: str
    created: str
    levers: dict[str, float]
    data_version: int
    fit: str | None
    seed: int
    converged: bool | None
    median_returns: float
    years: list[ProjectedYear]
    difference: DifferenceEntry | None  # from the oldest
    cost: CostEntry | None


class Scenarios(Presented):
    river: str
    limit_in_force: LimitEntry | None
    below: float  # the returns that `p_below` refers to, under today's fishing
    scenarios: list[ScenarioEntry]


def scenarios(river: str, *, below: float | None = None) -> Scenarios:
    """A river's saved scenarios, oldest first, with the numbers that they gave when saved.

    Args:
        river: A stored river's name. Case and accents are ignored.
        below: Give the risk of fewer adults than this, in place of the river's limit.

    Example:
        >>> _ = api.project("Allier", passage=1, save_as="Dam out")
        >>> [saved["name"] for saved in api.scenarios("Allier")["scenarios"]]
        ['Dam out']
    """
    latest = with_surveys(load_river(river))
    saved = store.list_scenarios(latest.name)
    found = compare_saved(saved, limit_in_force(latest, waiting()), below)
    nothing = Section(_("Scenarios"), _("Saved scenarios: {count}.", count=0))
    return Scenarios(
        river=latest.name,
        limit_in_force=limit_entry(found.limit),
        below=found.threshold.adults,
        scenarios=[_entry(x, found) for x in saved],
        **said(comparison_section(found, latest, saved) if saved else nothing),
    )


def delete_scenario(river: str, name: str) -> Scenarios:
    """Delete a saved scenario, and give those that are left.

    Args:
        river: A stored river's name. Case and accents are ignored.
        name: The scenario's name.

    Example:
        >>> _ = api.project("Allier", passage=1, save_as="Dam out")
        >>> api.delete_scenario("Allier", "Dam out")["scenarios"]
        []
    """
    saved = store.find_scenario(find_version(river).river, name)
    warning = deletion_warning(list_slides(saved.river), saved.id)
    store.delete_scenario(saved)
    left = scenarios(river)
    left["warnings"] += filter(None, [warning])
    return left


def report(
    river: str,
    path: str | Path,
    *,
    scenarios: Sequence[str] = (),
    below: float | None = None,
    lang: str | None = None,
    presentation: bool = False,
    scheme: str | None = None,
) -> Written:
    """Write a report as `.html`, or its numbers as `.xlsx`.

    Args:
        river: A stored river's name. Case and accents are ignored.
        path: The file to write. Its extension chooses the form.
        scenarios: The saved ones to compare; else the last six saved, else the usual ones.
        below: Give the risk of fewer adults than this, in place of the river's limit.
        lang: `en` or `fr`. By default, the present language.
        presentation: Take the sections from the slides of the river's presentation.
        scheme: A compliance scheme, in place of the one in force for the river.

    Example:
        >>> api.report("Allier", "allier.xlsx")["file"].endswith("allier.xlsx")
        True
    """
    # Plotly is slow to import.
    from salmon_core.dossier import slides, writing
    from salmon_core.dossier.report import river_report, usual_slides

    writers = {".html": writing.report_html, ".xlsx": writing.report_workbook}
    check_choice(_("The extension"), extension := check_output(path).suffix.lower(), writers)
    check_choice("lang", lang or language(), LANGUAGES)
    check_range(_("The number of scenarios"), len(scenarios), 0, MOST_COMPARED)
    check_range("below", below or 0, 0, 1e9)
    scheme_of(load_river(river), scheme)  # a wrong name is refused before any fit
    found = surveyed_river(river)
    chosen = [store.find_scenario(found.name, name).id for name in scenarios]
    listed = usual_slides(found.name, chosen or None, below, scheme)
    if presentation and not (listed := slides.list_slides(found.name)):
        raise InputError(_("This river's presentation has no slide yet."))
    with using_language(lang or language()):
        content = writers[extension](river_report(found, listed, waiting()))
    return write_file(path, content)


def _entry(saved: store.SavedScenario, found: Comparison) -> ScenarioEntry:
    future, recipe = found.futures[saved.name], saved.recipe
    return ScenarioEntry(
        name=saved.name,
        note=saved.note,
        created=f"{saved.created.isoformat(timespec='seconds')}Z",
        levers=dict(recipe.levers),
        data_version=recipe.data_version,
        fit=recipe.fit,
        seed=recipe.seed,
        converged=recipe.converged,
        median_returns=future.settled_median,
        years=records(found.threshold.yearly(future)),
        difference=difference_entry(found.difference(saved.name, found.reference)),
        cost=cost_entry(found.cost(saved.name)),
    )
