"""A river's status in words."""

from collections.abc import Sequence

from salmon_core.abundance.wording import amount, as_precisely_as, interval
from salmon_core.language import N_, _, percent, probability
from salmon_core.language.doubts import Doubt
from salmon_core.language.labels import STAGES, label
from salmon_core.ledger import stage_series
from salmon_core.ledger.wording import (
    ASSUMPTIONS,
    spans,
)
from salmon_core.recruitment.wording import (
    limit_amount,
    limit_warnings,
)
from salmon_core.rivers.schema.river import River
from salmon_core.status.answer import InFish, RiverStatus, transport_refusal
from salmon_core.status.settings import DEFAULT_SCHEME, SCHEMES, TITLES, Scheme

VERDICTS = {
    "above": N_("▲ Above its limit"),
    "uncertain": N_("◆ Uncertain"),
    "below": N_("▼ Below its limit"),
    "unknown": N_("No verdict"),
}
_STATISTICS = {
    "mean_chance": N_("Over {years}, the chance of reaching the limit averaged {chance}."),
    "chance_of_mean": N_("The chance that the mean of {years} reached the limit is {chance}."),
    "trend": N_(
        "On the trend of {years}, the chance that it now meets the limit four years in five is "
        "{chance}."
    ),
    "trend_ahead": N_(
        "On the trend of {years}, the chance that it meets the limit four years in five, five "
        "years on, is {chance}."
    ),
    "surplus": N_("Unfished, a run like those of {years} has a {chance} chance of the limit."),
}
_SHARES = {
    "one": N_("The stock stood at {share} of it."),
    "mean": N_("Their mean stood at {share} of it."),
    "trend": N_("A poor year on that trend stands at {share} of it."),
}
_SHIPPED_GRADES = {grade.name for scheme in SCHEMES.values() for grade in scheme.grades}


def verdict_sentence(status: RiverStatus) -> str:
    if status.attainment is None or status.p_above is None:
        return _no_verdict(status)
    sentence = _scheme_sentence(status)
    if status.limit and status.limit.is_provisional:
        return f"{sentence} " + _("This limit is provisional.")
    return sentence


def study_line(status: RiverStatus) -> str:
    if status.year is None:
        river = status.river
        return _("Study to {year}", year=river.settings.recent_last_year or river.last_year)
    return _("Study to {year}", year=status.year) + f"\n{_(VERDICTS[status.verdict])}"


def adoption_sentence(now: RiverStatus, then: RiverStatus) -> str:
    """What adopting a limit would store, and do to the verdict."""
    assert then.limit is not None
    return _(
        "Adopting makes the limit {amount}, on every page and in every report. The verdict, now "
        "“{now}”, would be “{then}”.",
        amount=limit_amount(then.limit),
        now=_(VERDICTS[now.verdict]),
        then=_(VERDICTS[then.verdict]),
    ) + (f" {verdict_sentence(then)}" if then.attainment else "")


def _year_sentence(status: RiverStatus) -> str:
    verdicts = {
        "above": N_("{river} was above its conservation limit in {year}: {fish}."),
        "below": N_("{river} was below its conservation limit in {year}: {fish}."),
        "uncertain": N_(
            "{river} may or may not have reached its conservation limit in {year}: {fish}."
        ),
    }
    text = _(
        verdicts[status.verdict], river=status.river.name, year=status.year, fish=_fish(status)
    )
    if status.is_exact:
        return text
    chance = probability(status.p_above or 0)
    return f"{text} " + _("The chance that it was met is {chance}.", chance=chance)


def _fish(status: RiverStatus) -> str:
    assert status.attainment is not None
    if (found := status.in_fish) is None:
        return _("it stood at {share} of it", share=percent(status.attainment.summary["median"]))
    text = (
        _("{count} salmon returned, and {needed:# was|# were} needed")
        if found.stage == "adults"
        else _("{count} salmon spawned, and {needed:# was|# were} needed")
    )
    return text.format(count=_counted(found), needed=amount(found.needed))


def _counted(found: InFish) -> str:
    return as_precisely_as(found.fish)(found.fish["median"])


def large_figures(status: RiverStatus) -> dict[str, str]:
    """By title."""
    if status.p_above is None:
        return {}
    fish = {}
    if found := status.in_fish:
        title = _("{stage} in {year}", stage=label(STAGES, found.stage), year=status.year)
        fish = {title: _counted(found), _("Needed"): amount(found.needed)}
    years = spans(status.window.years.tolist())
    title = _("Chance, from {years}", years=years)
    title = title if status.scheme.years > 1 else _("Chance that the limit was met")
    return fish | {title: probability(status.p_above)}


def share_sentence(status: RiverStatus) -> str:
    if status.attainment is None:
        return ""
    summary = status.attainment.summary
    return _(
        "{year} reached {share} of the limit ({interval}).",
        year=status.year,
        share=percent(summary["median"]),
        interval=interval(summary, percent),
    )


def usual_need_sentence(status: RiverStatus) -> str:
    """Why the fish that one year needed are not those of the other pages."""
    found, usual = status.in_fish, status.limit and status.limit.equivalents.spawners
    if not (found and usual and status.egg_unit) or amount(usual) == amount(found.needed):
        return ""
    return _(
        "In a usual year the limit takes {count:# spawner|# spawners}: it counts eggs, and "
        "spawners differ from year to year in sex and size.",
        count=amount(usual),
    )


def remarks(status: RiverStatus) -> list[str]:
    """What the verdict assumes, beyond its rates."""
    found = []
    if status.from_returns:
        found.append(_("Every returning adult that is not known to be taken counts as a spawner."))
    if years := status.years_at_the_usual_rate:
        text = _(
            "In {years}, the spawners' sex or age is not known: each is taken to lay as many eggs "
            "as in the other years.",
            years=spans(years),
        )
        found.append(text)
    if status.is_exact:
        found.append(_("A stock given without its uncertainty is taken as exact: 0% or 100%."))
    return found


def status_warnings(status: RiverStatus) -> list[str]:
    years = (Doubt(text, "years") for text in (_earlier_limit(status), _short_window(status)))
    return [*limit_warnings(status.limit), *years]


def scheme_title(scheme: Scheme) -> str:
    return _(TITLES[scheme.name]) if scheme.name in TITLES else scheme.name


def scheme_label(scheme: Scheme) -> str:
    return "" if scheme.name == DEFAULT_SCHEME else scheme_title(scheme)


def scheme_note(scheme: Scheme) -> str:
    if scheme.name == DEFAULT_SCHEME:
        return ""
    if scheme.name not in SCHEMES:
        return _("Graded by this installation's own scheme, “{scheme}”.", scheme=scheme.name)
    return _(
        "{scheme}. The official assessment has further steps, and may differ.",
        scheme=scheme_title(scheme),
    )


def grade_name(name: str | None) -> str:
    """A user's own name is never looked up in the catalogue."""
    if name is None:
        return _("no grade")
    return _(name) if name in _SHIPPED_GRADES else name


def statistic_sentence(scheme: Scheme, years: Sequence[int], chance: float, share: float) -> str:
    texts = [_STATISTICS[scheme.statistic]]
    if scheme.statistic == "mean_chance" and len(years) == 1:
        texts = [N_("In {years}, the chance that the limit was met is {chance}.")]
    if scheme.statistic == "surplus":
        texts.append(N_("With a chance of {confidence}, it reaches {share} of the limit."))
    elif any(grade.share for grade in scheme.grades):
        texts.append(
            _SHARES[
                "one" if len(years) == 1 else "trend" if "trend" in scheme.statistic else "mean"
            ]
        )
    values = {
        "years": spans(years),
        "chance": probability(chance),
        "share": percent(share),
        "confidence": percent(scheme.above_from),
    }
    return " ".join(_(text, **values) for text in texts)


def too_few_years(scheme: Scheme, count: int) -> str:
    return _(
        "Its scheme needs {least} surveyed years out of {years}, and it has {count}.",
        least=scheme.fewest_years,
        years=scheme.years,
        count=count,
    )


def five_years_sentence(scheme: Scheme, chance: float, share: float) -> str:
    return _(
        "Five years on, the trend gives “{grade}” ({chance}).",
        grade=grade_name(scheme.grade(chance, share).name),
        chance=probability(chance),
    )


def _scheme_sentence(status: RiverStatus) -> str:
    scheme, score, grade = status.scheme, status.score, status.grade
    assert score and grade
    if scheme.name == DEFAULT_SCHEME:
        return _year_sentence(status)
    verdict = _(VERDICTS[status.verdict])
    if grade.name != status.verdict:
        verdict = f"{verdict}, {grade_name(grade.name)}"
    sentences = [
        _("{river}: {verdict}.", river=status.river.name, verdict=verdict),
        statistic_sentence(scheme, status.window.years.tolist(), score.chance, score.share),
    ]
    if later := status.five_years_on:
        sentences.append(five_years_sentence(scheme, later.chance, later.share))
    return " ".join(sentences)


def _earlier_limit(status: RiverStatus) -> str:
    if not (ratio := status.earlier_limit):
        return ""
    return _(
        "The limit has changed since {year}. That year is judged against the limit of its time, "
        "which was {share} of today's.",
        year=status.year,
        share=percent(ratio),
    )


def _short_window(status: RiverStatus) -> str:
    if not status.scheme.fewest_years <= len(status.window) < status.scheme.years:
        return ""
    return _(
        "Only {count} of the scheme's {years} years {count:was|were} surveyed.",
        count=len(status.window),
        years=status.scheme.years,
    )


def uncertainty_sentence(status: RiverStatus) -> str:
    if len(shares := status.uncertainty) < 2:
        return ""
    name, share = next(iter(shares.items()))
    return _(
        "The largest source of uncertainty ({share} of it): {source}.",
        share=percent(share),
        source=_lower(label(ASSUMPTIONS, name)),
    )


def limit_needs(river: River) -> str:
    """What a river without a limit can do about it."""
    if (why := transport_refusal(river.settings)) == "missing":
        if river.settings.latitude is not None and len(river.table("habitat")):
            return _(
                "Give the official one, or the river's wetted area for a provisional one. The "
                "area that it has was read as habitat for juveniles."
            )
        return _(
            "Give the official one, or the river's wetted area and latitude for a provisional one."
        )
    if why == "latitude":
        return _("Give the official one: none is carried over outside 42° to 66° north.")
    return _("Give the official one: none is carried over to Baltic or North American rivers.")


def _lower(text: str) -> str:
    return text[:1].lower() + text[1:]


def _no_verdict(status: RiverStatus) -> str:
    """Everything that is missing, at once."""
    river, limit, needs = status.river, status.limit, []
    if status.attainment:
        needs.append(too_few_years(status.scheme, len(status.window)))
    elif not len(stage_series(river, "spawners")):
        needs.append(
            _("It has no yearly numbers of adults: a rod catch, a counter or redds would do.")
        )
    if limit is None:
        needs.append(_("It has no conservation limit.") + f" {limit_needs(river)}")
    elif limit.unit == "eggs_per_m2" and limit.equivalents.area_m2 is None:
        needs.append(_("Its limit is in eggs per m², and the river has no area of that kind."))
    needs = needs or [_("Its numbers cannot be put in the unit of its limit.")]
    return " ".join([_("{river} has no verdict.", river=river.name), *needs])
