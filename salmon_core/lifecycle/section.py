"""Scenarios, as every rendering presents them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from salmon_core.abundance.provenance import about_river, provenance
from salmon_core.fitting.fit import Fit
from salmon_core.language import _
from salmon_core.lifecycle import figures
from salmon_core.lifecycle import wording as words
from salmon_core.lifecycle.answer import Basis, Projection, Sufficient
from salmon_core.lifecycle.diagram.figures import river_figure
from salmon_core.lifecycle.levers import Scenario
from salmon_core.lifecycle.past import figures as past_figures
from salmon_core.lifecycle.past import wording as past_words
from salmon_core.lifecycle.past.hindcast import Hindcast
from salmon_core.lifecycle.saved import wording as compared
from salmon_core.lifecycle.saved.answer import Comparison
from salmon_core.lifecycle.saved.records import SavedScenario
from salmon_core.lifecycle.weighing import wording as weighing
from salmon_core.recruitment.wording import limit_labels
from salmon_core.rivers.schema.river import River
from salmon_core.section import Ground, Section, grounds


def scenario_section(projection: Projection, wide: bool = False) -> Section:
    basis = projection.basis
    scenario = projection.scenario
    glance = projection.glance(projection.scenario)
    title = compared.levers_text(basis.model.levers(), scenario)
    against = weighing.against_today(projection)
    section = Section(
        title,
        words.scenario_sentence(projection),
        words.fishing_sentence(projection),
        words.large_figures(projection, glance.numbers),
        partial(figures.fan_figure, projection, wide),
        numbers={title: projection.yearly},
        labels=[weighing.assumed_label(projection.is_assumed)],
        doubts=words.projection_warnings(projection),
        grounds=[
            *grounds(_("Against today"), *against),
            *grounds(
                _("The risk"),
                words.risk_sentence(projection),
                words.few_sentence(projection),
                words.threshold_sentence(basis.limit, projection.threshold),
            ),
        ],
    )
    return on_basis(section, basis, scenario)


def diagram_section(projection: Projection) -> Section:
    chosen, usual = projection.reaches
    zones = pd.DataFrame(
        {"zone": x.name, "reaching": x.reaching, "spawning": x.spawning} for x in chosen
    )
    section = scenario_section(projection)
    return replace(
        section,
        gist=_("Each figure is a median over the same years, so they need not add up."),
        draw=partial(river_figure, chosen, usual),
        numbers={f"{_('Zones')} – {section.title}": zones},
    )


def enough_section(projection: Projection, sufficient: Sufficient) -> Section:
    return replace(
        scenario_section(projection),
        answer=words.enough_sentence(sufficient),
        draw=partial(figures.risk_by_year_figure, sufficient.projection),
        doubts=scenario_section(sufficient.projection).doubts,
    )


def helping_section(projection: Projection) -> Section:
    basis, actions = projection.basis, projection.actions
    doubts = [x for y in actions.values() for x in words.scenario_warnings(basis.model, y.scenario)]
    section = Section(
        _("What helps most"),
        weighing.helping_sentence(actions),
        draw=partial(figures.helping_figure, actions) if actions else None,
        table=weighing.helping_table(actions) if actions else None,
        doubts=[*words.projection_warnings(projection), *doubts],
        grounds=[
            *grounds(_("The actions"), *weighing.helping_notes(actions)),
            *grounds(_("The risk"), words.threshold_sentence(basis.limit, projection.threshold)),
        ],
    )
    return on_basis(section, basis, projection.usual)


def comparison_section(
    found: Comparison, river: River, saved: Sequence[SavedScenario] = ()
) -> Section:
    """Of saved scenarios; without any, of the river's presets."""
    futures, threshold, again = found.futures, found.threshold, found.projections.values()
    levers = {x.key: x for projection in again for x in projection.basis.model.levers()}
    remarks = [*compared.overtakings(found)]
    if check := found.stocking_check:
        pair = _("“{name}” against “{other}”.", name=check[0], other=check[1])
        remarks.append(f"{pair} {weighing.stocking_sentence(check[2])}")
    remarks.append(weighing.unpriced_sentence([*map(found.cost, futures)], [*levers.values()]))
    doubts = compared.saved_warnings(saved, river.version)
    doubts += [words.borrowed_warning(x) for x in again][-1:]
    for projection in again:
        doubts += (
            words.basis_warnings(projection.basis)
            if saved
            else words.projection_warnings(projection)
        )
    section = Section(
        _("Scenarios"),
        compared.comparison_sentence(futures),
        draw=partial(figures.compared_returns_figure, futures, threshold),
        table=compared.comparison_table(found),
        numbers={f"{_('Scenarios by year')} – {words.risk_title(threshold)}": found.yearly},
        labels=[
            *limit_labels(found.limit),
            *[_("Borrowed productivity")] * any(x.basis.is_borrowed for x in again),
            weighing.assumed_label(any(x.is_assumed for x in again)),
        ],
        doubts=doubts,
        grounds=[
            *grounds(_("The comparison"), *remarks),
            *(Ground(x.name, compared.saved_description(x)) for x in saved),
            *grounds(_("The risk"), words.threshold_sentence(found.limit, threshold)),
        ],
        details=lambda: [figures.compared_risk_figure(futures, threshold)],
        fits={name: fit for x in again for name, fit in _fits(x.basis).items()},
        methods=[text for x in again for text in _methods(x.basis)],
    )
    return about_river(section, river)


def hindcast_section(found: Hindcast) -> Section:
    source = provenance(found.river, _("Fitted here."), int(found.observed.dropna().index[-1]))
    section = Section(
        _("The past"),
        past_words.hindcast_sentence(found),
        draw=partial(past_figures.hindcast_figure, found),
        numbers={_("The past"): found.table.reset_index()},
        grounds=grounds(_("The data"), source),
    )
    return about_river(section, found.river, found.fit)


def on_basis(section: Section, basis: Basis, scenario: Scenario) -> Section:
    """With all that a river's life cycle rests on."""
    section = replace(
        section,
        labels=[
            *limit_labels(basis.limit),
            *[_("Borrowed productivity")] * basis.is_borrowed,
            *section.labels,
        ],
        grounds=[
            *section.grounds,
            *grounds(_("The model"), *words.remarks(basis, scenario)),
            *grounds(_("The data"), words.basis_sentence(basis)),
        ],
        fits=_fits(basis),
        methods=[*_methods(basis), *section.methods],
    )
    return about_river(section, basis.river, basis.fit)


def _fits(basis: Basis) -> dict[str, Fit]:
    name = _("Life cycle, data version {version}", version=basis.river.version)
    return {name: basis.fit} if basis.fit else {}


def _methods(basis: Basis) -> list[str]:
    method = _(
        "Scenarios: 10,000 futures of the life cycle of Legrand & Prévost (2015) or Brun (2011), "
        "with the same random numbers for each."
    )
    return [method, words.basis_sentence(basis)]
