"""A stock complex, and the rivers' return rates, as every rendering presents them."""

from salmon_core.abundance.provenance import convergence_details, convergence_warnings
from salmon_core.abundance.wording import impossible_rates_sentence
from salmon_core.language import _, percent
from salmon_core.ocean.answer import (
    CatchOptions,
    OceanAnswer,
    RiverSignal,
)
from salmon_core.ocean.catch_options.wording import catch_notes, catch_warnings
from salmon_core.ocean.wording import (
    COMPARED_YEARS,
    abundance_sentence,
    first_names,
    stock_label,
    stock_notes,
    stock_warnings,
)
from salmon_core.section import Section, grounds


def signal_section(signal: RiverSignal) -> Section:
    left_out = _("This river is left out of the chart and of the shared trend.")
    warnings = [
        f"{name} – {impossible_rates_sentence(rates)} {left_out}"
        for name, rates in signal.impossible.items()
    ]
    if not (sound := signal.sound):
        needs = _("Return rates need yearly smolts, and adults by sea age.")
        return Section(_("Return rates"), needs, doubts=warnings)
    recent = {name: summary.iloc[-COMPARED_YEARS:] for name, summary in sound.items()}
    rates = [
        _(
            "{share} on the {river} (smolts of {first}–{last})",
            share=percent(rows["median"].mean(), 1),
            river=name,
            first=rows.index[0],
            last=rows.index[-1],
        )
        for name, rows in recent.items()
    ]
    note = _(
        "Strays count as returns, and fishing at sea as deaths. The trend is fitted here to "
        "the medians, and a few rivers cannot speak for the ocean."
    )
    answer = _("The share of smolts that came back lately: {rates}.", rates=first_names(rates))
    return Section(_("Return rates"), answer, doubts=warnings, grounds=grounds(_("The data"), note))


def stock_section(answer: OceanAnswer, options: CatchOptions | None = None) -> Section:
    fit = answer.fit
    return Section(
        _("Ocean"),
        abundance_sentence(answer.history),
        labels=[stock_label(answer.stock)] if answer.stock.simulated else [],
        doubts=[
            *convergence_warnings(fit.convergence),
            *(catch_warnings(options) if options else ()),
            *stock_warnings(answer),
        ],
        grounds=[
            *grounds(_("The model"), *stock_notes(answer)),
            *grounds(_("Catch options"), *(catch_notes(options) if options else ())),
            *grounds(_("Convergence"), convergence_details(fit.convergence)),
        ],
    )
