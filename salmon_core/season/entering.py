"""One typed number, as the dated row that brings a season up to date."""

from datetime import date, timedelta

from salmon_core.common.errors import InputError
from salmon_core.language import _, day_name, whole
from salmon_core.rivers.reading.typed import Typed
from salmon_core.rivers.schema.river import River
from salmon_core.rivers.schema.seasons import series_rows
from salmon_core.season.known import Known, dated_rows, past_of, season_of


def so_far_rows(river: River, series: str, day: date, total: float) -> Typed:
    """The fish that `total` adds, spread over the days since the last row."""
    river = river.as_stored
    known = Known(past_of(river, season_of(river, day)), date.max)
    count = known.counts.get(series)
    first = count.season.last_date + timedelta(1) if count else known.start
    before = round(count.season.total, 6) if count else 0
    if day > date.today():
        raise InputError(_("That day has not come yet."))
    if day < first or total < before:
        text = _(
            "{count} fish are on record to {date}. Give a later day, and the total since the "
            "season began. To correct a figure, go to the Data page."
        )
        raise InputError(text.format(count=whole(before), date=day_name(first - timedelta(1))))
    rows = series_rows(dated_rows(river), series)
    measure, place = rows[["given", "place"]].iloc[-1] if len(rows) else ("passed", "")
    row = {
        "date": first.isoformat(),
        "days": (day - first).days + 1,
        "measure": measure if series == "counter" else "rod_total",
        "stage": "adults",
        "place": place,
        "value": total - before,
    }
    if count or known.past.seasons[series]:
        return {"dated": [row]}
    # Alone, one long row cannot show that its season goes on.
    return {"dated": [row], "seasons": [{"year": known.past.year, "finished": "no"}]}
