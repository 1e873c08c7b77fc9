"""What follows from a river's series: eggs against the limit, the rod catch, life at sea."""

from collections.abc import Mapping
from functools import partial

import pandas as pd

from pages.widgets import results, sections, text
from pages.widgets.downloads import chosen_scheme, lazy_button
from pages.widgets.waiting import answered
from salmon_core.abundance.answer import Series, sea_life, spawning
from salmon_core.abundance.figures import return_rate_figure, series_figure
from salmon_core.abundance.wording import impossible_rates_sentence
from salmon_core.dossier.ices import ices_workbook
from salmon_core.language import _, labels
from salmon_core.language.labels import label
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.writing.writer import file_name
from salmon_core.status.answer import river_status
from salmon_core.status.section import status_section


def show_spawning(river: River) -> None:
    if status := answered(partial(river_status, river, scheme=chosen_scheme())):
        section = status_section(status)
        text.answer(section.answer)
        sections.body(section, "attainment")
        sections.folds(section, river.name, "attainment")
    if rates := spawning(river).exploitation:
        text.subheading(_("Exploitation"))
        _shares(river, rates, _("Rod catch (% of returns)"), _("Year"), "exploitation")
    name = file_name(river.name, "ices", extension="xlsx")
    lazy_button(_("Tables 7 to 10 for ICES"), partial(ices_workbook, river), name, "ices")


def show_sea_life(river: River) -> None:
    found = sea_life(river)
    rates, older = found.return_rates, found.multi_sea_winter_share
    if rates:
        text.subheading(_("Return rates"))
        text.warning(impossible_rates_sentence(rates.impossible))
        results.chart(return_rate_figure(rates), "return-rates", _("Return rates"))
        table = pd.concat({x: y.summary() for x, y in rates.by_group.items()}, names=["group"])
        table = table.reset_index()
        flags = table["year"].isin(rates.impossible.index).map({True: _("Too high to be real")})
        table = table.assign(note=flags.fillna("")) if len(rates.impossible) else table
        results.folded_table(table, river.name, "return-rates")
        text.caption(
            _(
                "Adults are matched to one year of juveniles by their sea age. Strays from other "
                "rivers count as returns."
            )
        )
    else:
        text.paragraph(_("Needs yearly adults by sea age, and smolts or parr."))
    if len(older):
        text.subheading(_("Share of multi-sea-winter fish"))
        _shares(
            river,
            {"MSW": older},
            _("Several sea winters (% of adults)"),
            _("Year of return"),
            "sea-ages",
        )


def _shares(
    river: River, by_group: Mapping[str, Series], title: str, years: str, name: str
) -> None:
    summaries = {group: series.summary() for group, series in by_group.items()}
    named = {label(labels.GROUPS, group): summary for group, summary in summaries.items()}
    results.chart(series_figure(named, title, years, shares=True), name, title)
    results.folded_table(pd.concat(summaries, names=["group"]).reset_index(), river.name, name)
