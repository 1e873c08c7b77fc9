"""A year's round: worked out from the latest data, or read as it was closed."""

import logging
import threading
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

from salmon_core.abundance.fitted import with_surveys
from salmon_core.common.checks import check_choice, check_range
from salmon_core.common.errors import InputError, SalarError
from salmon_core.common.summaries import Summary
from salmon_core.fitting.jobs.getting import FitNeeded, GetFit, stored_only
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.language import _
from salmon_core.ledger import stage_series
from salmon_core.recruitment.in_force import stock_series
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.store.changes import checked_name, checked_note
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.rivers import all_rivers, example_rivers, histories
from salmon_core.rivers.store.versions import read_versions
from salmon_core.season.answer import current_outlook
from salmon_core.status.rounds import cache, records
from salmon_core.status.rounds.entries import Entry, Grading, Review
from salmon_core.status.rounds.grading import blank_grading, grade_river
from salmon_core.status.rounds.records import Edition, closed_entry, editions
from salmon_core.status.schemes.answer import find_scheme, installed_scheme, scheme_of
from salmon_core.status.settings import RULES, Scheme

__all__ = ["Edition", "Entry", "Grading", "Review", "closed_entry", "editions"]
_EARLIEST_YEAR, _REPORTS, _FEW = 1800, 20, 20
_grading = threading.Lock()  # a second visitor waits for the first one's results


@dataclass(frozen=True)
class Totals:
    """Over the real rivers that were counted in the round's year, and have a limit in spawners."""

    rivers: int
    spawners: float
    needed: float
    spare_catch: int | None


@dataclass(frozen=True)
class OpenSeason:
    year: int
    run: Summary  # its likely total
    counted_to: date


@dataclass(frozen=True, eq=False)
class Round:
    year: int
    scheme: Scheme  # of the rivers that have none of their own
    listed: list[Entry]  # with the examples; those that need a look come first
    edition: Edition | None = None  # if it is a closed one

    @cached_property
    def entries(self) -> list[Entry]:
        """The examples are in no round, unless there is nothing else to show."""
        return [x for x in self.listed if not x.is_example] or self.listed

    @property
    def has_own_rivers(self) -> bool:
        return any(not x.is_example for x in self.listed)

    @property
    def counts(self) -> dict[str | None, int]:
        """By grade: the scheme's in order, then those of other schemes, then None."""
        found = Counter(x.grade_name for x in self.entries)
        order = [*(x.name for x in self.scheme.grades), *sorted(filter(None, found))]
        return {x: found[x] for x in order} | ({None: found[None]} if None in found else {})

    @property
    def totals(self) -> Totals | None:
        own = [x.grading for x in self.entries if not x.is_example]
        own = [x for x in own if x.can_be_pooled and (x.year, x.stage) == (self.year, "spawners")]
        if not (fish := [(x.fish["median"], x.needed) for x in own if x.fish and x.needed]):
            return None
        spare = [x.spare_catch for x in own if x.spare_catch is not None]
        spawners, needed = map(sum, zip(*fish, strict=True))
        return Totals(len(fish), spawners, needed, sum(spare) if spare else None)

    @cached_property
    def follows(self) -> Edition | None:
        """The year's edition before this one, or its last if this is a draft."""
        number = self.edition.number if self.edition else float("inf")
        return next(
            (x for x in editions()[::-1] if x.year == self.year and x.number < number), None
        )

    @cached_property
    def differences(self) -> list[tuple[Entry | None, Entry | None]]:
        """From the edition that it follows: each river then, and now."""
        if not self.follows:
            return []
        then = records.closed_entries(self.follows)
        now = {fold(x.name): x for x in self.listed if not x.is_example}
        now = records.closed_entries(self.edition) if self.edition else now
        pairs = ((then.get(key), now.get(key)) for key in sorted(then.keys() | now.keys()))
        return [(old, new) for old, new in pairs if _published(old) != _published(new)]


def latest_year() -> int:
    """The last with adults on any of the user's rivers."""
    examples, rivers = example_rivers(), all_rivers()
    return _latest_year(tuple(x for x in rivers if x.name not in examples) or tuple(rivers))


def draft_round(get_fit: GetFit, scheme: str | None = None, year: int | None = None) -> Round:
    """On today's data. A scheme that is named applies to every river."""
    year = latest_year() if year is None else year
    check_range("year", year, _EARLIEST_YEAR, max(latest_year(), date.today().year))
    national = find_scheme(scheme) if scheme else installed_scheme()
    with _grading:
        gradings = _gradings(get_fit, national, bool(scheme), year)
    reviewed, examples = records.reviews(year), example_rivers()
    entries = (
        Entry(year, x, reviewed.get(fold(x.name), Review()), x.name in examples) for x in gradings
    )
    return Round(year, national, sorted(entries, key=_urgency))


def closed_round(year: int, number: int | None = None) -> Round | None:
    """Its last edition, unless one is named."""
    own = [x for x in editions() if x.year == year]
    if number is not None and not 1 <= number <= len(own):
        raise InputError(
            _("The round of {year} has no edition {number}.", year=year, number=number)
        )
    if not own:
        return None
    edition = own[-1 if number is None else number - 1]
    entries = records.closed_entries(edition).values()
    return Round(year, edition.scheme, sorted(entries, key=_urgency), edition)


def open_seasons() -> dict[str, OpenSeason]:
    """By name, the rivers whose season is under way."""
    dated = (x for x in all_rivers() if "dated" in x.tables)
    return {x.name: now for x in dated if (now := _outlook(x, date.today()))}


def review_river(entry: Entry, review: Review) -> None:
    """`entry` is the river as its editor saw it."""
    if review.grade:
        check_choice("grade", review.grade, [x.name for x in entry.grading.scheme.grades])
    if review.rule:
        check_choice("rule", review.rule, RULES)
    review = replace(review, reason=checked_note(review.reason), note=checked_note(review.note))
    if (review.rule == "quota") != (review.quota is not None):
        raise InputError(_("The rule “A quota” and its number of fish go together."))
    check_range(_("The quota"), review.quota or 0, 0, 1e7)
    if (review.grade or review.rule) and not review.reason:
        raise InputError(_("Give the reason for changing a grade or a rule. It is published."))
    records.store_review(entry.year, entry.name, review, entry.review)


def close_round(draft: Round, by: str) -> Round:
    """Freeze it as the year's next edition, and give each river its rule for the season after."""
    if not draft.has_own_rivers:
        raise InputError(_("The example rivers are in no round. Add your own rivers first."))
    if waiting := [x.name for x in draft.entries if x.grading.awaits_fit]:
        raise InputError(_("A fit is still needed for {rivers}.", rivers=", ".join(waiting)))
    if draft.follows and not draft.differences:
        raise InputError(_("Nothing differs from edition {number}.", number=draft.follows.number))
    edition = records.store_edition(
        draft.year, draft.scheme, draft.entries, checked_name(by), draft.follows
    )
    return replace(draft, listed=draft.entries, edition=edition)


def matching(entries: Iterable[Entry], search: str, region: str, show: str = "") -> list[Entry]:
    """`show` is moved, flagged, unchecked, none, or `grade:` and a grade's name."""

    def kinds(x: Entry) -> set[str]:
        own = {
            "moved": x.moved,
            "flagged": x.flags,
            "unchecked": not x.is_checked,
            "none": not x.grade,
        }
        return {name for name, holds in own.items() if holds} | {f"grade:{x.grade_name}"}

    found = (
        x for x in entries if fold(search) in fold(x.name) and region in ("", x.grading.region)
    )
    return [x for x in found if not show or (show in kinds(x) and not x.is_example)]


def _gradings(get_fit: GetFit, national: Scheme, for_all: bool, year: int) -> list[Grading]:
    rivers, known, examples = all_rivers(), histories(), example_rivers()
    last = next((x for x in editions()[::-1] if x.year < year), None)
    shelf = (year, national.name if for_all else "")
    kept, found, due, keys = cache.kept_gradings(*shelf), [], [], set()
    for stored in (x for x in rivers if fold(x.name) in known):
        version = records.data_version(known[fold(stored.name)])
        try:
            river = with_surveys(stored)
            scheme = scheme_of(river) if river.settings.scheme and not for_all else national
        except Exception as error:
            found.append(_failed(Grading(stored.name, version.number, national), error))
            continue
        keys.add(key := cache.key_of(version, river.survey_fits, scheme, last))
        if key in kept:
            found.append(kept[key])
        else:
            due.append((key, river, blank_grading(river, version.number, scheme)))
    before = _as_closed(last, [river for _key, river, _blank in due]) if last and due else {}
    for done, (key, river, blank) in enumerate(due):
        if len(due) > _FEW and done % (len(due) // _REPORTS) == 0:
            current_report()(Stage.GRADING, f"{done} / {len(due)}")
        try:
            own_year = _latest_year((river.as_stored,)) if river.name in examples else year
            kept[key] = grade_river(river, blank, own_year, get_fit, before.get(river.name))
        except Exception as error:  # one river's fault marks its row, and stops no other
            found.append(_failed(blank, error))
        else:
            found.append(kept[key])
    if any(key in kept for key, _river, _blank in due):
        cache.keep_gradings(*shelf, keys)
    return found


def _failed(blank: Grading, error: Exception) -> Grading:
    if isinstance(error, FitNeeded):
        return replace(blank, problem=_("Its limit is waiting for a fit."), awaits_fit=True)
    if isinstance(error, SalarError):
        return replace(blank, problem=str(error))
    logging.getLogger("salar").error("%s could not be graded", blank.name, exc_info=error)
    return replace(blank, problem=_("Its data could not be read. The log has the details."))


def _as_closed(edition: Edition, rivers: Sequence[River]) -> dict[str, tuple[Entry, River]]:
    """By name, each river's entry in a closed round, and the data that it was graded on."""
    entries, known = records.closed_entries(edition), histories()
    own = {x.name: entries[fold(x.name)] for x in rivers if fold(x.name) in entries}
    with transaction() as connection:
        versions = [known[fold(name)][x.grading.version - 1] for name, x in own.items()]
        return {x.name: (own[x.name], x) for x in read_versions(connection, versions)}


@lru_cache(maxsize=16)
def _latest_year(rivers: tuple[River, ...]) -> int:
    """A river's last observation may be of juveniles, so only the latest rivers are drawn."""
    found = 0
    for river in sorted(rivers, key=lambda x: -_last_observed(x)):
        if _last_observed(river) <= found:
            break
        try:
            own = with_surveys(river)
            series = [
                stage_series(own, "adults"),
                *(stock_series(own, x) for x in ("spawners", "eggs_per_m2", "eggs")),
            ]
        except Exception:  # its row says why
            continue
        found = max(found, *(int(max(x.years, default=0)) for x in series))
    return found or date.today().year


def _last_observed(river: River) -> int:
    try:
        return river.last_year or 0
    except Exception:
        return 0


@lru_cache(maxsize=512)
def _outlook(river: River, _day: date) -> OpenSeason | None:
    try:
        now = current_outlook(with_surveys(river), stored_only)
    except Exception:  # its row says why
        return None
    return OpenSeason(now.year, now.run, now.count.season.last_date) if now else None


def _urgency(entry: Entry) -> tuple[bool, int, float, float, str]:
    """Rivers that failed, moved or are near a cut-off; then by the chance, then by the share."""
    own = entry.grading
    needs_look = (own.problem, entry.moved, own.is_near_cut_off, entry.grade, True)
    group = next(at for at, holds in enumerate(needs_look) if holds)
    # Under 1%, chances differ only by the noise of the draws.
    chance = max(own.chance or 0, 0.01)
    return entry.is_example, group, round(chance, 2), own.share or 0, fold(own.name)


def _published(entry: Entry | None) -> object:
    """What makes another edition: not a private note, nor the noise of another machine's sums."""
    if entry is None:
        return None
    own, fish = entry.grading, entry.grading.fish and entry.grading.fish["median"]
    figures = (own.chance, own.share, fish, own.needed, *(x.median for x in own.years))
    words = (own.name, entry.grade_name, entry.rule, entry.review.reason)
    rounded = [x and float(f"{x:.4g}") for x in figures]
    last_grade = own.previous and own.previous.grade
    return words, rounded, own.scheme, own.window, entry.quota, own.spare_catch, last_grade
