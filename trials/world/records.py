"""The files that a river's manager would have: its truth, seen through imperfect surveys."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from trials.world.life import Year
from trials.world.luck import Luck
from trials.world.season import by_day, caught_by_day, water_temperatures
from trials.world.stock import AGES, Stock
from trials.world.young import stocked_fry

Row = dict[str, object]
Rows = Iterator[tuple[str, Row]]  # each with its table
_ESTIMATED = {"adults": "run", "spawners": "spawners"}
_TAGGING_SD = 0.2  # of log odds: about 100 tagged fish
_SUMMER_WEEKS = range(151, 256, 7)  # their first days, from June to mid-September


@dataclass(frozen=True)
class Survey:
    """What is written down, and how well."""

    evidence: Mapping[int, str]  # by year: catch, counter, redds, adults or spawners
    sea_ages: bool = True
    juveniles: tuple[str, ...] = ()  # parr, smolts
    by_zone: bool = False  # habitat, parr and stocking, with the dams; the zones must have names
    dams_studied: bool = False  # tagging has measured their passage and their loss of smolts
    rod_days: bool = False
    blank_catches: tuple[int, ...] = ()
    states_catch_rate: bool = False
    counter_efficiency: float = 0.8
    declared_share: float = 1
    redds_surveyed: float = 0.6
    estimate_sd: float = 0.15
    doubt: float = 1  # scales the errors and the ranges of the manager's assumptions

    @property
    def groups(self) -> tuple[str, ...]:
        return AGES if self.sea_ages else ("all",)


def files(stock: Stock, truth: Mapping[int, Year], survey: Survey) -> dict[str, str]:
    """CSV text, by table."""
    found = [*_assumptions(stock, truth, survey), *_river(stock, survey)]
    for year in survey.evidence:
        luck = Luck(stock.seed, year)
        for rows in (_catch, _adults, _young):
            seen = rows(stock, survey, luck, year, truth[year])
            found += [(table, {"year": year, **row}) for table, row in seen]
    names = dict.fromkeys(table for table, _row in found)
    return {name: as_csv(row for table, row in found if table == name) for name in names}


def daily_counts(stock: Stock, truth: Mapping[int, Year], survey: Survey, until: date) -> str:
    """The counter's own log, which adds up to its yearly counts. The last season may be open."""
    rows: list[Row] = []
    for year in (year for year, kind in survey.evidence.items() if kind == "counter"):
        for age, group in enumerate(AGES):
            seen = _at_the_counter(survey, Luck(stock.seed, year), truth[year], group)
            for day, fish in enumerate(by_day(stock, year, age, seen).tolist()):
                if fish and (when := date(year, 1, 1) + timedelta(day)) <= until:
                    rows.append({"date": when, "group": group, "counter": fish})
    return as_csv(rows)


def dated_records(stock: Stock, truth: Mapping[int, Year], survey: Survey) -> str:
    """Weekly counts, monthly catches and summer temperatures. The fish add up to `files`."""
    rows: list[Row] = []
    for year, kind in survey.evidence.items():
        luck = Luck(stock.seed, year)
        weeks = [*range(0, 358, 7), 365]
        months = [(date(year, x, 1) - date(year, 1, 1)).days for x in range(1, 13)] + [365]
        for age, group in enumerate(AGES) if kind == "counter" else ():
            days = by_day(stock, year, age, _at_the_counter(survey, luck, truth[year], group))
            rows += _periods(year, weeks, days.tolist(), "passed", group)
        for _table, catch in _catch(stock, survey, luck, year, truth[year]):
            group = str(catch["group"])
            for fate in (x for x in ("kept", "released") if x in catch):
                fish = int(str(catch[fate]))
                days = caught_by_day(stock, year, int(group == AGES[1]), fish, fate)
                rows += _periods(year, months, days.tolist(), fate, group)
        water = water_temperatures(stock, year, truth[year].hot)
        for day in _SUMMER_WEEKS:
            mean = round(water[day : day + 7].mean(), 1)
            rows.append(_dated(year, day, day + 7, "temperature", "all", mean))
    return as_csv(sorted(rows, key=lambda x: [str(x[k]) for k in ("date", "measure", "group")]))


def _periods(year: int, edges: list[int], fish: list[int], measure: str, group: str) -> list[Row]:
    """From the first period with a fish to the last. The zeros between are not gaps."""
    rows = [_dated(year, x, y, measure, group, sum(fish[x:y])) for x, y in pairwise(edges)]
    filled = [at for at, row in enumerate(rows) if row["value"]]
    return rows[filled[0] : filled[-1] + 1] if filled else []


def _dated(year: int, first: int, end: int, measure: str, group: str, value: float) -> Row:
    when = date(year, 1, 1) + timedelta(first)
    what = {"measure": measure, "stage": "adults", "group": group}
    return {"date": when, "days": end - first, **what, "value": value}


def as_csv(rows: Iterable[Row]) -> str:
    listed, text = list(rows), io.StringIO()
    writer = csv.DictWriter(
        text, list(dict.fromkeys(x for row in listed for x in row)), lineterminator="\n"
    )
    writer.writeheader()
    writer.writerows(listed)
    return text.getvalue()


def _catch(stock: Stock, survey: Survey, luck: Luck, year: int, truth: Year) -> Rows:
    if year in survey.blank_catches:
        return
    if not truth.management.rod_days:
        yield "fishery", {"group": "all", "rod_closed": "yes"}
        return
    days = round(truth.management.rod_days * luck.factor("logbooks", 0.05))
    for group in survey.groups:
        row: Row = {"group": group, **({"rod_days": days} if survey.rod_days else {})}
        for fate in ("kept", "released"):
            fish = truth.total(fate, group)
            row[fate] = luck.some(f"declares {fate} {group}", fish, survey.declared_share)
        yield "fishery", row


def _adults(stock: Stock, survey: Survey, luck: Luck, year: int, truth: Year) -> Rows:
    kind = survey.evidence[year]
    if kind == "redds":  # a female cuts up to three
        cut = luck.some("redds", 3 * truth.females, stock.redds_per_female / 3)
        seen = luck.some("redds seen", cut, survey.redds_surveyed)
        yield "redds", {"redds": seen, "share_surveyed": survey.redds_surveyed}
    for group in survey.groups:
        counts = {x: fish for x in ("broodstock", "removed") if (fish := truth.total(x, group))}
        if kind == "counter":
            counts["passed"] = _at_the_counter(survey, luck, truth, group)
        for event, fish in counts.items():
            yield "counts", {"stage": "adults", "event": event, "group": group, "fish": fish}
        if kind in _ESTIMATED:
            yield _estimate(survey, luck, kind, group, truth.total(_ESTIMATED[kind], group))


def _young(stock: Stock, survey: Survey, luck: Luck, year: int, truth: Year) -> Rows:
    zones: list[Row] = [{"zone": x.name} for x in stock.zones]
    for stage in survey.juveniles:
        if stage == "parr" and survey.by_zone:
            yield from _parr_by_zone(survey, luck, zones, truth.parr)
        else:
            fish = sum(truth.parr) if stage == "parr" else truth.smolts
            yield _estimate(survey, luck, stage, "all", fish)
    if (fry := truth.management.fry_stocked) and survey.by_zone:
        for zone, released in zip(zones, stocked_fry(stock, truth.management), strict=True):
            yield "stocking", {**zone, "stage": "fry", "released": released}
    elif fry:
        yield "stocking", {"stage": "fry", "released": fry}


def _parr_by_zone(survey: Survey, luck: Luck, zones: list[Row], parr: tuple[int, ...]) -> Rows:
    """Each zone is surveyed on its own, and the river's figure is their sum."""
    sd = survey.estimate_sd
    seen = [fish * luck.factor(f"estimates parr {at}", sd) for at, fish in enumerate(parr)]
    for zone, median in zip(zones, seen, strict=True):
        yield "estimates", {"stage": "parr", "group": "all", **zone, **_interval(median, sd)}
    sd *= math.hypot(*seen) / (sum(seen) or 1)
    yield "estimates", {"stage": "parr", "group": "all", **_interval(sum(seen), sd)}


def _at_the_counter(survey: Survey, luck: Luck, truth: Year, group: str) -> int:
    return sum(
        luck.some(f"counted {age}", truth.total("passed_counter", age), survey.counter_efficiency)
        for age in AGES
        if group in ("all", age)
    )


def _estimate(survey: Survey, luck: Luck, stage: str, group: str, fish: int) -> tuple[str, Row]:
    median = fish * luck.factor(f"estimates {stage} {group}", survey.estimate_sd)
    return "estimates", {"stage": stage, "group": group, **_interval(median, survey.estimate_sd)}


def _interval(median: float, log_sd: float) -> Row:
    reach = math.exp(1.96 * log_sd)
    ends = {"median": median, "lower": median / reach, "upper": median * reach}
    return {name: round(x, 2) for name, x in ends.items()}


def _river(stock: Stock, survey: Survey) -> Rows:
    year = min(survey.evidence)
    if not survey.by_zone:
        yield "habitat", {"year": year, "area_m2": round(sum(x.area_m2 for x in stock.zones))}
        return
    for zone in stock.zones:
        yield "habitat", {"year": year, "zone": zone.name, "area_m2": round(zone.area_m2)}
    for below, above in pairwise(stock.zones):
        row: Row = {"barrier": above.dam, "zone_below": below.name, "zone_above": above.name}
        for way in ("upstream_passage", "smolt_loss") if survey.dams_studied else ():
            row |= _tagged(Luck(stock.seed, 0), above.dam, way, getattr(above, way))
        yield "barriers", row


def _tagged(luck: Luck, dam: str, way: str, share: float) -> Row:
    """A share and its 95% interval, with an error on its odds."""
    odds = share / (1 - share + 1e-9) * luck.factor(f"tags {dam} {way}", _TAGGING_SD)
    reach = math.exp(1.96 * _TAGGING_SD)
    ends = {f"{way}_low": odds / reach, way: odds, f"{way}_high": odds * reach}
    return {name: round(x / (1 + x), 3) for name, x in ends.items()}


def _assumptions(stock: Stock, truth: Mapping[int, Year], survey: Survey) -> Rows:
    """An honest manager's: the truth is a draw from the stated triangle."""
    luck = Luck(stock.seed, 0)

    def stated(name: str, group: str, true: float, error: float, yearly: float = 0) -> Rows:
        """`error` is the river's, as a share each way; `yearly` widens the range for the years."""
        level = luck.uniform(f"believes {name}")
        miss = math.sqrt(2 * level) - 1 if level < 0.5 else 1 - math.sqrt(2 * (1 - level))
        likely = true / (1 + miss * error * survey.doubt)
        reach = math.hypot(error, yearly) * survey.doubt
        ends = {"low": likely * (1 - reach), "likely": likely, "high": likely * (1 + reach)}
        most = 0.95 if name == "catch_rate" else 1 if true <= 1 else math.inf
        row = {end: f"{min(value, most):.4f}" for end, value in ends.items()}
        yield "assumptions", {"assumption": name, "group": group, **row}

    kinds = set(survey.evidence.values())
    yield from stated("release_deaths", "all", stock.release_deaths, 0.5)
    if survey.declared_share < 1:
        yield from stated("declared_share", "all", survey.declared_share, 0.1)
    if "counter" in kinds:
        yield from stated("counter_efficiency", "all", survey.counter_efficiency, 0.1)
        yield from stated("caught_below_counter", "all", stock.caught_below_counter, 0.2)
    if "redds" in kinds:
        yield from stated("redds_per_female", "all", stock.redds_per_female, 0.25)
    first = [truth[year] for year in sorted(survey.evidence)[:6]]
    if survey.sea_ages and "redds" not in kinds:
        for age, group in enumerate(AGES):
            yield from stated("female_share", group, stock.female_share[age], 0.1)
            yield from stated("eggs_per_female", group, stock.eggs_per_female[age], 0.15)
    else:  # from the fish sampled in the first years; the mix of sea ages varies
        females = sum(x.females for x in first) + 0.5
        share = females / (sum(x.total("spawners") for x in first) + 1)
        each = (sum(x.eggs for x in first) + stock.eggs_per_female[0] / 2) / females
        yield from stated("female_share", "all", share, 0.1, 0.12)
        yield from stated("eggs_per_female", "all", each, 0.15, 0.12)
    for group in survey.groups if survey.states_catch_rate else ():
        days = [truth[year].management.rod_days for year in survey.evidence]
        usual = sum(days) / sum(map(bool, days))
        rates = [1 - math.exp(-q * usual) for q in stock.catchability]
        shares = [stock.smolt_to_adult[x] * (group in ("all", AGES[x])) for x in (0, 1)]
        rate = (rates[0] * shares[0] + rates[1] * shares[1]) / sum(shares)
        yield from stated("catch_rate", group, rate, 0.35, 0.5)
