"""The trials' results, as a Markdown table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scipy.stats import binom

from trials.promises import PROMISES, Promise

Outcomes = Sequence[bool | None]  # one river's, in the order of the promises
_BY_CHANCE = 0.05


@dataclass(frozen=True)
class Score:
    promise: Promise
    happened: int
    asked: int

    @property
    def is_outside(self) -> bool:
        share = self.happened / self.asked if self.asked else None
        return share is not None and not self.promise.least <= share <= self.promise.most

    @property
    def fails(self) -> bool:
        """Further outside than the luck of so few rivers explains."""
        as_few = binom.cdf(self.happened, self.asked, self.promise.least)
        as_many = binom.sf(self.happened - 1, self.asked, self.promise.most)
        return self.is_outside and bool(min(as_few, as_many) < _BY_CHANCE)

    def cell(self, rivers: int) -> str:
        if not self.asked:
            return "none"
        text = f"{self.happened / self.asked:.0%}" + f" of {self.asked}" * (self.asked < rivers)
        return f"**{text}**" if self.fails else f"*{text}*" if self.is_outside else text


def scores(rivers: Sequence[Outcomes], promises: Sequence[Promise] = PROMISES) -> list[Score]:
    return [
        Score(promise, said.count(True), len(said) - said.count(None))
        for promise, said in zip(promises, zip(*rivers, strict=True), strict=True)
    ]


def scorecard(
    results: Mapping[str, Sequence[Outcomes]], promises: Sequence[Promise] = PROMISES
) -> str:
    everything = [river for rivers in results.values() for river in rivers]
    rows = [
        ["kind of river", *(promise.name for promise in promises)],
        ["the promise", *map(_promised, promises)],
    ]
    for kind, rivers in {**results, f"all {len(everything):,}": everything}.items():
        rows.append([kind, *(score.cell(len(rivers)) for score in scores(rivers, promises))])
    cells = [score for rivers in results.values() for score in scores(rivers, promises)]
    failing, outside = sum(x.fails for x in cells), sum(x.is_outside for x in cells)
    return as_table(rows) + (
        f"\n\nOf {len(cells)} figures, {failing} break their promise (bold), and "
        f"{outside - failing} are outside it by no more than chance (italic)."
    )


def as_table(rows: Sequence[Sequence[str]]) -> str:
    heading, *others = rows
    return "\n".join(f"| {' | '.join(x)} |" for x in (heading, ["---"] * len(heading), *others))


def _promised(promise: Promise) -> str:
    if promise.least and promise.most < 1:
        return f"{promise.least:.0%} to {promise.most:.0%}"
    return f"{promise.least:.0%} or more" if promise.least else f"{promise.most:.0%} or less"
