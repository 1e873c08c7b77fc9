"""The yearly round, its schemes and its site."""

from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import TypedDict, cast

from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.result import Presented, Result, said
from salmon_core.common.errors import InputError, SalarError
from salmon_core.fitting.jobs.getting import waiting
from salmon_core.language import _, whole
from salmon_core.rivers.store.changes import checked_name
from salmon_core.rivers.store.rivers import all_rivers, example_rivers
from salmon_core.status.rounds import answer, wording
from salmon_core.status.rounds.section import round_section
from salmon_core.status.schemes.answer import (
    all_schemes,
    find_scheme,
    installed_scheme,
    put_in_force,
)
from salmon_core.status.wording import scheme_title


class PartEntry(TypedDict):
    cause: str  # data, assumptions, limit, scheme, year_left, new_year or method
    years: list[int]
    chance: float  # what it added to `p_above`
    share: float  # and to `share`


class RoundRiver(TypedDict):
    name: str
    scheme: str
    year: int | None  # its last surveyed year
    data_version: int
    grade: str | None  # as adopted; its name in the scheme, the same in every language
    previous_grade: str | None
    moved: int  # 1 up, −1 down
    verdict: str
    p_above: float | None  # the scheme's statistic
    previous_p_above: float | None
    share: float | None  # of the limit, as the scheme's cut-offs read it
    spawners: float | None  # or returning adults, where the limit counts those
    needed: float | None
    reason: str
    cause: str  # the largest part's, or editor, first_grade, no_grade or no_new_year
    parts: list[PartEntry]  # they add up to the change since the last round
    rule: str | None  # open, quota, release_msw, catch_and_release or closed
    quota: int | None
    spare_catch: int | None  # in the season after the round's year
    flags: list[str]
    labels: list[str]
    checked: bool
    overridden: bool
    problem: str  # empty unless the river could not be graded


class Round(Presented):
    year: int
    scheme: str
    edition: int | None  # None for a draft
    closed: str | None
    closed_by: str | None
    differences: list[str]  # from the edition before
    rivers: list[RoundRiver]


class Published(Result):
    file: str  # `index.html`
    year: int
    edition: int | None
    rivers: int
    bytes: int


class GradeEntry(TypedDict):
    name: str
    rule: str
    chance: float
    share: float


class SchemeEntry(TypedDict):
    name: str
    years: int
    statistic: str
    grades: list[GradeEntry]


class Schemes(Result):
    in_force: str
    schemes: list[SchemeEntry]


def round(
    *,
    scheme: str | None = None,
    year: int | None = None,
    edition: int | None = None,
    draft: bool = False,
) -> Round:
    """Every river's grade for a year, why it moved, and its rule for the season after.

    A closed round is given as it was closed, unless another scheme or a draft is asked for. The
    example rivers are listed only where there is no other.

    Args:
        scheme: A compliance scheme for all rivers, in place of those in force.
        year: The last year that is graded. By default, the last that any river has.
        edition: Of a closed round. By default, its last.
        draft: Work the round out on the latest data, even if it is closed.

    Example:
        >>> {x["name"]: x["rule"] for x in api.round()["rivers"]}["Nivelle"]
        'closed'
    """
    return _round(_asked(scheme, year, edition, draft))


def close_round(by: str, *, scheme: str | None = None, year: int | None = None) -> Round:
    """Freeze the round as its next edition, and make each rule its river's fishing next season.

    Args:
        by: Who closes it.
        scheme: It must be the one in force, so that every page agrees with the round.
        year: The last year that is graded. By default, the last that any river has.

    Example:
        >>> _ = api.import_river("data/guide/simulated-rivers.csv", None)
        >>> api.close_round("The committee")["edition"]
        1
    """
    checked_name(by)
    if scheme and find_scheme(scheme) != installed_scheme():
        text = _("A round is closed under the scheme in force. Put “{name}” in force first.")
        raise InputError(text.format(name=scheme))
    return _round(answer.close_round(_asked(None, year, None, draft=True), by))


def publish(
    folder: str | Path,
    *,
    scheme: str | None = None,
    year: int | None = None,
    edition: int | None = None,
    draft: bool = False,
) -> Published:
    """Write a round as a static site, with a national report and a workbook, in both languages.

    By default it is the last round that was closed. With none, it is a draft and says so.

    Args:
        folder: New, empty, or holding an earlier site, which is replaced.
        scheme: As for `round`.
        year: The round's. By default, that of the last one closed.
        edition: As for `round`.
        draft: As for `round`.

    Example:
        >>> _ = api.import_river("data/guide/simulated-rivers.csv", None)
        >>> api.publish("site")["rivers"]
        12
    """
    from salmon_core.dossier.site.pages import check_folder, site_files, write_site  # slow

    check_folder(target := Path(folder))
    if year is None and not draft and (closed := answer.editions()):
        year = closed[-1].year  # a first figure of a new year must not replace the official site
    found = _asked(scheme, year, edition, draft)
    write_site(files := site_files(found), target)
    count, index = len(found.entries), target / "index.html"
    return Published(
        answer=_(
            "Wrote the site of {count:# river|# rivers}: {file}", count=whole(count), file=index
        ),
        warnings=[wording.state_label(found)] * (not found.edition) + _problems(found),
        notes=[],
        file=str(index),
        year=found.year,
        edition=found.edition.number if found.edition else None,
        rivers=count,
        bytes=sum(map(len, files.values())),
    )


def schemes(*, use: str | None = None) -> Schemes:
    """The compliance schemes, those shipped and then those saved here.

    Args:
        use: Put this one in force, for every river that has none of its own.

    Example:
        >>> api.schemes(use="ireland")["in_force"]
        'ireland'
    """
    in_force, known = installed_scheme() if use is None else put_in_force(use), all_schemes()
    return Schemes(
        answer=_("In force: {scheme}.", scheme=scheme_title(in_force)),
        warnings=[],
        notes=[f"{x.name} – {' '.join(wording.scheme_sentences(x))}" for x in known.values()],
        in_force=in_force.name,
        schemes=[
            cast(SchemeEntry, asdict(x) | {"grades": [*map(asdict, x.grades)]})
            for x in known.values()
        ],
    )


def _asked(scheme: str | None, year: int | None, edition: int | None, draft: bool) -> answer.Round:
    named = find_scheme(scheme) if scheme else None
    if edition is not None and draft:
        raise InputError(_("Ask for an edition or for a draft, not both."))
    if not draft:
        closed = answer.closed_round(answer.latest_year() if year is None else year, edition)
        if closed and (not named or named.name == closed.scheme.name):
            return closed
        if edition is not None:
            raise InputError(_("That edition was closed under another scheme."))
    examples = example_rivers()
    for river in (x for x in all_rivers() if "trapping" in x.tables and x.name not in examples):
        with suppress(SalarError):  # it is then graded on the years that need no fit
            surveyed_river(river.name, ("adults",))
    return answer.draft_round(waiting(), scheme, year)


def _round(found: answer.Round) -> Round:
    edition, presented = found.edition, said(round_section(found))
    differences = wording.difference_lines(found)
    presented["warnings"] += _problems(found)
    presented["notes"] += [wording.closed_sentence(edition)] if edition else []
    presented["notes"] += differences
    return Round(
        year=found.year,
        scheme=found.scheme.name,
        edition=edition.number if edition else None,
        closed=f"{edition.closed.isoformat()}Z" if edition else None,
        closed_by=edition.closed_by if edition else None,
        differences=differences,
        rivers=[*map(_river, found.entries)],
        **presented,
    )


def _problems(found: answer.Round) -> list[str]:
    failed = (x.grading for x in found.entries if x.grading.problem)
    return [_("{title}: {value}", title=x.name, value=x.problem) for x in failed]


def _river(entry: answer.Entry) -> RoundRiver:
    own, before = entry.grading, entry.grading.previous
    return RoundRiver(
        name=own.name,
        scheme=own.scheme.name,
        year=own.year,
        data_version=own.version,
        grade=entry.grade_name,
        previous_grade=before.grade if before else None,
        moved=entry.moved,
        verdict=own.verdict,
        p_above=own.chance,
        previous_p_above=before.chance if before else None,
        share=own.share,
        spawners=own.fish["median"] if own.fish else None,
        needed=own.needed,
        reason=wording.reason_line(entry),
        cause=before.cause if before else "no_grade",
        parts=[cast(PartEntry, x._asdict()) for x in before.parts] if before else [],
        rule=entry.rule,
        quota=entry.quota,
        spare_catch=own.spare_catch,
        flags=entry.flags,
        labels=wording.river_labels(own),
        checked=entry.is_checked,
        overridden=entry.is_overridden,
        problem=own.problem,
    )
