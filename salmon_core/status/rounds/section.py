"""A round as its page, its command, its report and its workbook present it."""

from collections.abc import Sequence

from salmon_core.abundance.wording import amount
from salmon_core.language import _, percent, probability, whole
from salmon_core.language.labels import LIMIT_BASES, STAGES, label
from salmon_core.section import Column, Section, Table, grounds
from salmon_core.status.rounds import wording as words
from salmon_core.status.rounds.answer import Entry, Round
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES, STATISTICS
from salmon_core.status.wording import VERDICTS, grade_name, scheme_note, scheme_title


def round_section(found: Round) -> Section:
    scheme, entries = found.scheme, found.entries
    statistic = _(
        "{statistic}, over {count:# year|# years}.",
        statistic=_(STATISTICS[scheme.statistic]),
        count=scheme.years,
    )
    return Section(
        words.round_title(found),
        words.round_sentence(found),
        figures=words.large_figures(found),
        table=short_table(entries),
        labels=[scheme_title(scheme), words.state_label(found)],
        grounds=[
            *grounds(
                _("Compliance scheme"),
                scheme_note(scheme),
                statistic,
                *words.scheme_sentences(scheme),
            ),
            *grounds(_("The totals"), words.totals_note(found)),
            *grounds(
                _("To spare"),
                _(
                    "The catch to spare is the largest kill that leaves next season's run a 75% "
                    "chance of the limit. It needs five years of counts."
                ),
            ),
            *grounds(_("Last round"), _reworked_note(entries)),
        ],
    )


def short_table(entries: Sequence[Entry]) -> Table:
    return Table(
        [
            Column(_("River"), [words.labelled_name(x.grading) for x in entries]),
            Column(_("Grade"), [grade_name(x.grade_name) for x in entries]),
            Column(_("Last round"), [_last_grade(x) for x in entries]),
            Column(_("Chance"), [x.grading.chance for x in entries], probability),
            Column(_("Rule"), [words.rule_text(x) or None for x in entries]),
            Column(_("Why"), [*map(words.reason_line, entries)]),
        ]
    )


def full_table(entries: Sequence[Entry]) -> Table:
    """For a spreadsheet. It holds nothing private."""
    own = [x.grading for x in entries]
    last = [x.years[-1] if x.years else None for x in own]
    _name, grade, last_grade, chance, rule, why = short_table(entries).columns
    return Table(
        [
            Column(_("River"), [x.name for x in own]),
            Column(_("Region"), [x.region for x in own]),
            Column(_("Year"), [x.year for x in own]),
            Column(_("Compliance scheme"), [scheme_title(x.scheme) for x in own]),
            grade,
            last_grade,
            Column(
                _("Status, as worked out"), [_(VERDICTS[x.verdict]).lstrip("▲◆▼ ") for x in own]
            ),
            chance,
            Column(_("Share of the limit"), [x and x.median for x in last], percent),
            Column(_("Its 95% interval"), [x and (x.low, x.high) for x in last], percent),
            Column(_("Counted as"), [label(STAGES, x.stage) if x.stage else None for x in own]),
            Column(_("Salmon"), [x.fish and round(x.fish["median"]) for x in own], amount),
            Column(_("Needed"), [x.needed and round(x.needed) for x in own], amount),
            Column(_("Yearly change"), [x.yearly_change for x in own], percent),
            Column(_("Limit"), [x.limit and label(LIMIT_BASES, x.limit["basis"]) for x in own]),
            Column(_("Forecast"), [x.run and round(x.run["median"]) for x in own], amount),
            Column(_("To spare"), [x.spare_catch for x in own], whole),
            rule,
            Column(_("Quota"), [x.quota for x in entries], whole),
            why,
            Column(_("Review"), [*map(words.override_sentence, entries)]),
            Column(_("Caution"), [" ".join(words.flag_sentences(x)) for x in entries]),
            Column(_("Data version"), [x.version for x in own]),
            Column(_("Read with"), [" · ".join(words.river_labels(x)) for x in own]),
        ]
    )


def years_table(entries: Sequence[Entry]) -> Table:
    rows = [(x.grading, year) for x in entries for year in x.grading.years]
    verdicts = [SCHEMES[DEFAULT_SCHEME].verdict(year.chance) for _own, year in rows]
    return Table(
        [
            Column(_("River"), [own.name for own, _year in rows]),
            Column(_("Year"), [year.year for _own, year in rows]),
            Column(_("Status"), [_(VERDICTS[x])[2:] for x in verdicts]),
            Column(_("Share of the limit"), [year.median for _own, year in rows]),
            Column(_("Chance that the limit was met"), [year.chance for _own, year in rows]),
            Column(_("Read with"), [" · ".join(words.river_labels(own)) for own, _year in rows]),
            Column(_("Compliance scheme"), [_("Each year on its own")] * len(rows)),
        ]
    )


def _last_grade(entry: Entry) -> str | None:
    before = entry.grading.previous
    return grade_name(before.grade) if before and before.grade else None


def _reworked_note(entries: Sequence[Entry]) -> str:
    if all(x.grading.previous.was_closed for x in entries if x.grading.previous):
        return ""
    return _(
        "Where no earlier round was closed in Salar, the last grade is worked out from today's "
        "data, without their last year."
    )
