"""An outlook with its rules, trigger and record, on the simulated river's weekly counts."""

from datetime import date, timedelta
from itertools import count

from benchmarks.measure import seconds, show
from salmon_core.fitting.jobs.getting import stored_only
from salmon_core.rivers.store.rivers import load_river
from salmon_core.season.answer import SeasonQuestion, outlook
from salmon_core.season.section import season_section


def main() -> None:
    river, years, days = load_river("Simulated river"), count(2019), count()

    def ask(on: date) -> None:
        season_section(outlook(river, stored_only, SeasonQuestion(on)))

    first = seconds(lambda: ask(date(next(years), 6, 1)), 7)
    show("the first outlook of a season, with its ledger and forecast", 1000 * first, "ms")
    later = seconds(lambda: ask(date(2025, 6, 2) + timedelta(3 * next(days))), 21)
    show("an outlook on another date", 1000 * later, "ms", 100)


if __name__ == "__main__":
    main()
