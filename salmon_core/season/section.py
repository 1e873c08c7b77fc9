"""The season under way, as every rendering presents it."""

from functools import partial
from math import nan

from salmon_core.abundance.provenance import about_river
from salmon_core.language import _
from salmon_core.ledger.wording import fishing_sentence
from salmon_core.recruitment.wording import in_force_sentence, limit_labels, limit_warnings
from salmon_core.season import wording as words
from salmon_core.season.answer import Outlook
from salmon_core.season.figures import season_figure
from salmon_core.section import Section, grounds


def season_section(found: Outlook) -> Section:
    gist = words.trigger_sentence(found), words.killed_sentence(found), words.warm_sentence(found)
    section = Section(
        _("This season"),
        f"{words.outlook_sentence(found)} {words.chance_sentence(found)}",
        " ".join(filter(None, gist)),
        words.large_figures(found.series, found.count.season.last_date, *season_numbers(found)),
        partial(season_figure, found),
        words.rules_table(found) if found.is_fished else None,
        labels=[*words.outlook_labels(found), *limit_labels(found.limit)],
        doubts=[*words.outlook_warnings(found), *limit_warnings(found.limit)],
        grounds=[
            *grounds(_("The run"), *words.run_sentences(found)),
            *grounds(_("Timing"), words.timing_sentence(found), words.record_sentence(found)),
            *grounds(_("Fishing"), fishing_sentence(found.fishery.today)),
            *grounds(_("Fishing"), words.trigger_basis(found), words.warm_basis(found)),
            *grounds(_("The limit"), in_force_sentence(found.limit)),
        ],
        details=lambda: [words.record_table(found).text] if found.record else [],
        methods=[
            _(
                "This season: the forecast is updated with the count so far, by the share of "
                "their fish that past seasons had seen on the same days."
            )
        ],
    )
    return about_river(section, found.known.past.river)


def season_numbers(found: Outlook) -> list[float]:
    """The count so far, the likely run, and its chance of reaching the limit."""
    return [found.so_far, found.run["median"], nan if found.p_above is None else found.p_above]
