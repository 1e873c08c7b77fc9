"""A river's `settings` table, typed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any

import pandas as pd

from salmon_core.language import _, language, number
from salmon_core.rivers.schema.cells import CellError, convert
from salmon_core.rivers.schema.names import quote
from salmon_core.rivers.schema.numbers import proven_marks
from salmon_core.rivers.schema.spec import Column, Kind

TIMING_SHARES = (0.1, 0.5, 0.9)
_COMMON_YEAR = 2001


def _number(kind: Kind, default: float | None = None) -> Any:
    return field(default=default, metadata={"kind": kind})


def _choice(*choices: str, default: str = "") -> Any:
    return field(default=default, metadata={"kind": Kind.CHOICE, "choices": choices})


@dataclass(frozen=True)
class RiverSettings:
    source: str = ""
    data: str = _choice("observed", "simulated", default="observed")
    caution_en: str = ""  # shown above every result of the river
    caution_fr: str = ""
    latitude: float | None = _number(Kind.NUMBER)  # of the mouth, in degrees north
    longitude: float | None = _number(Kind.NUMBER)  # in degrees east
    wetted_area_m2: float | None = _number(Kind.AMOUNT)  # all that salmon reach, not only riffles
    region: str = ""
    scheme: str = ""  # its own compliance scheme, in place of the installation's
    season_first_month: int = _number(Kind.COUNT, 1)  # where the adults' run crosses the new year
    usual_timing: str = ""  # when 10%, 50% and 90% of the run have come, as "05-20 07-01 08-15"
    # For a river known only through a study: its mean run, and the years that mean covers.
    recent_adults: float | None = _number(Kind.AMOUNT)
    recent_first_year: int | None = _number(Kind.YEAR)
    recent_last_year: int | None = _number(Kind.YEAR)
    published_limit_adults: float | None = _number(Kind.AMOUNT)  # the run that a study judges by
    recent_smolts: float | None = _number(Kind.AMOUNT)  # stocked a year
    regime_year: int | None = _number(Kind.YEAR)  # first spawning year of the present regime
    smolt_age_1_share: float = _number(Kind.SHARE, 1.0)
    mean_smolt_age: float | None = _number(Kind.AMOUNT)  # in years, for a stock complex
    # Years from the autumn of 0+ parr to their return, and the share that takes each.
    first_return_lag: int | None = _number(Kind.COUNT)
    last_return_lag: int | None = _number(Kind.COUNT)
    lag_weights: tuple[float, ...] = field(default=(), metadata={"kind": Kind.AMOUNT, "many": True})
    survival_model: str = _choice(
        "random_walk", "early_change", "any_change", "constant", default="random_walk"
    )
    life_cycle_model: str = _choice("zoned", "by_origin", default="zoned")
    # For the model by origin: the zone below the dam, then the main one and a tributary above it.
    life_cycle_zones: str = ""
    dam: str = ""
    life_cycle_priors: str = _choice("mild", "study", default="mild")
    indicators: str = _choice("loire_plan")  # those of a management plan, beside the verdict
    homing: str = _choice("survivors", "juveniles", default="survivors")
    stocked_smolt_survival: float | None = _number(Kind.SHARE)
    currency: str = ""
    # By the key of their lever, as in `cost_barrier:Old Mill`.
    prices: Mapping[str, float] = field(default_factory=dict, hash=False)
    # By name, from `stakeholder:NAME`: how much the fish, wild fish, the catch and the cost matter.
    stakeholders: Mapping[str, tuple[float, ...]] = field(default_factory=dict, hash=False)
    # How each stage is surveyed. Empty: told from the tables.
    adult_design: str = _choice("two_samples", "trap_and_fishery", "two_traps_and_redds")
    smolt_design: str = _choice("one_trap", "two_samples")
    parr_design: str = _choice("stations", "reaches", "sectors", "zones")
    redd_zones: str = ""  # below the first trap, between the traps, and the two above
    survey_priors: str = _choice("mild", "study", default="mild")
    parr_priors: str = _choice("mild", "study")  # empty: as `survey_priors`
    preferred_series: str = _choice("fitted", "on_file")  # where a year has both

    @property
    def is_simulated(self) -> bool:
        return self.data == "simulated"

    @property
    def can_be_pooled(self) -> bool:
        """A simulated river, or one that carries a caution, is never summed with the others."""
        return not (self.is_simulated or self.caution)

    @property
    def caution(self) -> str:
        preferred = self.caution_fr if language() == "fr" else self.caution_en
        return preferred or self.caution_en or self.caution_fr

    @property
    def timing_days(self) -> list[int]:
        """The dates of `usual_timing` as days of the season. Empty unless they are in order."""
        start = date(_COMMON_YEAR, self.season_first_month, 1)
        days = [(x - start).days % 365 for x in _timing_dates(self.usual_timing)]
        return days if days == sorted(set(days)) else []

    @property
    def redd_zone_names(self) -> list[str]:
        return _zone_names(self.redd_zones)

    @property
    def life_cycle_zone_names(self) -> list[str]:
        return _zone_names(self.life_cycle_zones)


def _timing_dates(text: str) -> list[date]:
    try:
        dates = [date.fromisoformat(f"{_COMMON_YEAR}-{x}") for x in text.replace(",", " ").split()]
    except ValueError:
        dates = []
    turns = sum(x >= y for x, y in zip(dates, dates[1:] + dates[:1], strict=True))
    if text.strip() and (len(dates) != len(TIMING_SHARES) or turns != 1):  # once round the year
        raise CellError(_("Give three dates in order, as month and day: 05-20 07-01 08-15."))
    return dates


def _zone_names(text: str) -> list[str]:
    return [zone.strip() for zone in text.split(",")]


_KINDS: dict[str, Kind] = {
    f.name: f.metadata.get("kind", Kind.TEXT) for f in fields(RiverSettings) if f.hash is not False
}
# Beyond these, a price is a slip of the hand in any currency.
DEAREST = {
    "cost_fry": 1e4, "cost_eggs": 1e4, "cost_smolts": 1e4, "cost_hatchery": 1e10,
    "cost_barrier": 1e12, "cost_generation": 1e11, "cost_habitat": 1e6, "discount_rate": 0.2,
    "adult_worth": 1e8,
}  # fmt: skip
STAKEHOLDER, _CONCERNS = "stakeholder", 4
_LISTS = {f.name for f in fields(RiverSettings) if f.metadata.get("many")}
_DEGREES = {"latitude": 90, "longitude": 180}
SETTING_NAMES = (*_KINDS, *DEAREST)
_CHOICES = {f.name: f.metadata.get("choices", ()) for f in fields(RiverSettings)}


def parse_settings(frame: pd.DataFrame) -> RiverSettings:
    given = list(zip(frame["setting"], frame["value"], strict=True))
    # A year was checked when it was stored, perhaps against a wider range than today's.
    kinds = {name: Kind.COUNT if kind is Kind.YEAR else kind for name, kind in _KINDS.items()}
    values = {name: _parse(name, text, kinds[name]) for name, text in given if name in kinds}
    values["prices"] = {
        name: price
        for name, text in given
        if _is_price(name) and (price := _price(name, text)) is not None
    }
    values["stakeholders"] = {
        name.partition(":")[2]: _weights(text)
        for name, text in given
        if _is_stakeholder(name) and text
    }
    return RiverSettings(**{name: value for name, value in values.items() if value is not None})


def setting_problem(name: str, text: str) -> str | None:
    if not (name in _KINDS or _is_price(name) or _is_stakeholder(name)):
        return _(
            "“{value}” is not known here. Write one of: {choices}.",
            value=quote(name),
            choices=", ".join(SETTING_NAMES),
        )
    try:
        if _is_price(name):
            _price(name, text)
        elif _is_stakeholder(name):
            _weights(text)
        else:
            _parse(name, text, _KINDS[name])
    except CellError as error:
        return str(error)
    return None


def _is_price(name: str) -> bool:
    return name.partition(":")[0] in DEAREST


def _is_stakeholder(name: str) -> bool:
    return name.startswith(f"{STAKEHOLDER}:")


def _price(name: str, text: str) -> float | None:
    most = DEAREST[name.partition(":")[0]]
    price = _parse(name, text, Kind.SHARE if most < 1 else Kind.AMOUNT)
    if price is not None and price > most:
        raise CellError(_("Give a figure from 0 to {most}.", most=number(most)))
    return price


def _weights(text: str) -> tuple[float, ...]:
    weights = _parse("lag_weights", text, Kind.AMOUNT) or ()
    if len(weights) != _CONCERNS:
        raise CellError(_("Give four weights, for the fish, wild fish, the catch and the cost."))
    return weights


def _parse(name: str, text: str, kind: Kind) -> Any:
    if name == "usual_timing":
        _timing_dates(text)
    if kind is Kind.TEXT:
        return text
    if kind is Kind.CHOICE:
        return (
            convert(text, Column(name, name, kind, choices=dict.fromkeys(_CHOICES[name], ())))
            or None
        )
    if name in _LISTS:
        column = Column(name, name, kind, required=True)
        parts = text.replace(";", " ").split()
        values = tuple(float(convert(part, column, "," if "," in part else ".")) for part in parts)
        return values if any(values) else None
    small = kind is Kind.SHARE or name in _DEGREES  # too small for a mark of thousands
    decimal = "," if (small and "," in text) or proven_marks([text]) == {","} else "."
    value = float(convert(text, Column(name, name, kind), decimal))
    if abs(value) > _DEGREES.get(name, math.inf):
        raise CellError(
            _("Give decimal degrees, from −{most} to {most}, as in 47.85.", most=_DEGREES[name])
        )
    if math.isnan(value):
        return None
    if name == "season_first_month" and not 1 <= value <= 12:
        raise CellError(_("Give a month, from 1 to 12."))
    return int(value) if kind in (Kind.YEAR, Kind.COUNT) else value
