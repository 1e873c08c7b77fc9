"""What each lever's effect rests on, where that is not the river's data."""

from collections.abc import Collection

import numpy as np
from scipy.special import logit

from salmon_core.language import _, percent
from salmon_core.language.doubts import Doubt
from salmon_core.lifecycle.levers import assumed_sentence
from salmon_core.lifecycle.zoned import dynamics
from salmon_core.lifecycle.zoned.beliefs import (
    BETA_2_2,
    PUBLISHED,
    PUBLISHED_FRY_SURVIVALS,
    STOCKED_SMOLT_TO_ADULT,
    fry_belief,
    moved_by_data,
    parr_to,
    vague_effect,
)
from salmon_core.lifecycle.zoned.draws import StartingPoint

_IDENTIFIED = 0.4  # of the prior's spread, on the logit scale


def best_return_rate(start: StartingPoint) -> float:
    """The mean share of stocked juveniles that return, from the most productive zone."""
    parameters = start.parameters
    good_years = np.exp(parameters.fry_sd**2 / 2)
    best_zone = dynamics.zone_factors(start.network, parameters).max(axis=0)
    return float(np.mean(parameters.survival * best_zone * good_years))


def stocking_is_unmeasured(start: StartingPoint, *stages: str) -> str:
    """For a headline. Empty where the data have told the survival of all these stages."""
    if start.study_priors:
        return ""
    if not set(stages) <= start.known_stages:
        return _(
            "This river has had no such stocking, so the effect rests on survivals from elsewhere."
        )
    if all(_is_identified(start, stage) for stage in stages):
        return ""
    return _(
        "The data cannot tell hatchery fish from wild ones, so this rests on published survivals."
    )


def _is_identified(start: StartingPoint, stage: str) -> bool:
    parameters = start.parameters
    if stage == "smolts":
        rate = parameters.smolt_return
        return not np.ptp(rate) or moved_by_data(np.log(rate), STOCKED_SMOLT_TO_ADULT)
    if start.study_priors:
        fitted = parameters.fry_slope if stage == "fry" else parameters.egg_survival
        return moved_by_data(logit(fitted), BETA_2_2)
    to_parr = (parameters.fry_slope / parr_to(start.juvenile_stage)).clip(1e-6, 1 - 1e-6)
    if start.has_marked_adults and moved_by_data(logit(to_parr), fry_belief()):
        return True
    # A fit that only rules out the best survivals has not told the hatchery from the wild.
    is_useless = np.quantile(to_parr, 0.975) < min(PUBLISHED_FRY_SURVIVALS)
    return bool(is_useless or logit(to_parr).std() < _IDENTIFIED * fry_belief()[1])


def stocking_caution(start: StartingPoint, *stages: str) -> str:
    parameters, known = start.parameters, [x for x in stages if x in start.known_stages]
    if stages == ("smolts",) and stocking_is_unmeasured(start, "smolts"):
        text = _(
            "About {share} of stocked smolts are assumed to return, but it could be several "
            "times more or fewer. Marking a release would give this river's own figure.",
            share=percent(float(np.median(parameters.smolt_return)), 1),
        )
        return Doubt(text, "hatchery")
    if stocking_is_unmeasured(start, *stages):
        text = _(
            "In published trials, {low} to {high} of stocked fry lived to their first autumn. "
            "Marking a release, or pausing the stocking for three years, would give this river's "
            "own figure.",
            low=percent(min(PUBLISHED_FRY_SURVIVALS)),
            high=percent(max(PUBLISHED_FRY_SURVIVALS)),
        )
        return Doubt(text, "hatchery")
    if not all(_is_identified(start, stage) for stage in known):
        return _(
            "The data say little about the survival of stocked fry or eggs: the effect of a small "
            "release is mostly assumed."
        )
    per_fry = float(np.median(parameters.fry_slope * parameters.survival))
    if (
        known == ["smolts"]
        and (per_smolt := float(np.median(parameters.smolt_return))) < per_fry
        and start.study_priors
    ):
        return _(
            "This river's figures make a stocked smolt ({smolts} return) worth less than an "
            "uncrowded fry ({fry}). Check both before choosing between stages.",
            smolts=percent(per_smolt, 2),
            fry=percent(per_fry, 2),
        )
    return ""


def barrier_caution(
    start: StartingPoint, name: str, ways: Collection[str] = tuple(PUBLISHED)
) -> str:
    index, found = start.network.barrier_names.index(name), []
    if np.any(
        np.broadcast_to(start.closed_area, len(start.area))[start.network.barriers[index].above]
    ):
        found.append(
            _(
                "No salmon has been above {dam}: its habitat is assumed to be as good as its "
                "zone's class, and to be found freely.",
                dam=name,
            )
        )
    subjects = {
        "upstream_passage": _("the passage of adults"),
        "smolt_loss": _("the loss of smolts"),
    }
    texts = {
        "given": _("At {dam}, {what} rests on the figure that you gave, not on counts."),
        "assumed": _(
            "The data say little about {what} at {dam}, so this effect is largely assumed. A "
            "measured figure can be given in the river's table of barriers."
        ),
    }
    for way, source in _sources(start, name).items():
        if way in ways and source in texts:  # `published_caution` speaks of the published ones
            found.append(texts[source].format(dam=name, what=subjects[way]))
    return " ".join(found)


def barrier_is_unmeasured(start: StartingPoint, name: str) -> str:
    return assumed_sentence() * (set(_sources(start, name).values()) <= {"published", "assumed"})


def barrier_is_counted(start: StartingPoint, name: str) -> bool:
    return set(_sources(start, name).values()) == {"data"}


def _sources(start: StartingPoint, name: str) -> dict[str, str]:
    """For each way past a barrier: data, given, published or assumed."""
    index, parameters = start.network.barrier_names.index(name), start.parameters
    survival = logit(parameters.downstream_survival[index].clip(1e-6, 1 - 1e-6))
    found = {}
    for way, draws, prior in (
        ("upstream_passage", parameters.passage_offset[index], vague_effect(start.study_priors)),
        ("smolt_loss", survival, BETA_2_2),
    ):
        figure = start.barrier_figures.get(way, {}).get(name)
        if figure and figure["published"]:
            found[way] = "published"
        elif moved_by_data(draws, figure["belief"] if figure else prior):
            found[way] = "data"
        else:
            found[way] = "given" if figure else "assumed"
    return found


def published_caution(start: StartingPoint) -> str:
    """For every scenario, since the fish shown above each barrier rest on it too."""
    low, _likely, high = PUBLISHED["upstream_passage"]
    texts = {
        "upstream_passage": _(
            "At {dams}, {low} to {high} of adults are assumed to pass, as at a dam with good "
            "fishways (NOAA)."
        ),
        "smolt_loss": _(
            "At {dams}, about {loss} of smolts are assumed to die, as at a dam with good "
            "fishways (NOAA)."
        ),
    }
    shares = {
        "low": percent(low),
        "high": percent(high),
        "loss": percent(PUBLISHED["smolt_loss"][1]),
    }
    return " ".join(
        texts[way].format(dams=", ".join(dams), **shares)
        for way, figures in start.barrier_figures.items()
        if (dams := [name for name, figure in figures.items() if figure["published"]])
    )
