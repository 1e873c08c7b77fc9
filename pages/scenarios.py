"""What happens if we act."""

import streamlit as st

from pages.components import levers, links, scenario_views, text
from pages.components.life_cycle import model_or_progress, show_past
from pages.components.navigation import fragment, run_page
from pages.components.rivers import choose_river
from salmon_core.lifecycle.levers import ScenarioModel
from salmon_core.lifecycle.scenarios import is_published
from salmon_core.locale import _
from salmon_core.reports import scenarios as words
from salmon_core.reports.provenance import convergence_details
from salmon_core.tables.river import River

_VIEWS = {
    "returns": scenario_views.returns,
    "zones": scenario_views.zones_and_origins,
    "map": scenario_views.two_levers,
    "enough": scenario_views.how_much,
}


def scenarios() -> None:
    river = choose_river(_("Scenarios"), suits=lambda river: (is_published(river),))
    found = model_or_progress(river)
    if found is None:
        return
    model, fit = found
    view = links.view(
        {
            "returns": _("Returns"),
            "zones": _("Zones and origins"),
            "map": _("Two levers"),
            "enough": _("How much is enough"),
            "past": _("The past"),
        }
    )
    if view == "past":
        show_past(river, fit)
    else:
        fragment(_explore)(river, model, view)
    text.caption(
        words.basis_sentence(river, fit), convergence_details(fit.convergence) if fit else ""
    )


def _explore(river: River, model: ScenarioModel, view: str) -> None:
    known, top = model.levers(), st.container()
    main, side = st.columns([3, 1], gap="medium")
    with side:
        scenario = levers.choose_scenario(known, river.name)
        below = _choose_threshold(river, model)
    text.warnings(words.assumption_warnings(known, scenario))
    levers.preset_buttons(known, model.presets(), river.name)
    levers.more_levers(known, scenario, river.name)
    _VIEWS[view](
        scenario_views.Scene(river.name, model, scenario, below, top, main, st.container())
    )
    text.caption(*model.remarks(scenario))


def _choose_threshold(river: River, model: ScenarioModel) -> int:
    """It starts at a round number somewhat under today's run."""
    default = max(int(float(f"{0.7 * scenario_views.today(model, ()).settled_median:.1g}")), 5)
    step = max(default // 50, 1)
    return links.slider(
        "below",
        _("Too few adults is under"),
        step,
        6 * default,
        default,
        step=step,
        scope=river.name,
    )


run_page(scenarios)
