"""A river's presentation. A slide holds a question and no result, so it follows the data."""

import json
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from salmon_core.common.errors import InputError, SalarError
from salmon_core.language import _
from salmon_core.lifecycle.saved.records import list_scenarios
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.store.changes import checked_note
from salmon_core.rivers.store.database import transaction
from salmon_core.rivers.store.integrity import Connection

MOST_SLIDES = 40


@dataclass(frozen=True)
class Slide:
    kind: str  # a key of `topics.TOPICS`
    settings: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    address: Mapping[str, str] = field(default_factory=dict)  # the query that showed it
    id: str = field(default_factory=lambda: secrets.token_hex(5))

    @property
    def scenarios(self) -> list[str]:
        """The ids of the saved scenarios that it rests on."""
        return [*filter(None, [self.settings.get("saved")]), *self.settings.get("ids", ())]


def list_slides(river: str) -> list[Slide]:
    with transaction() as connection:
        return _read(connection, river)


def slides_to_show(river: str) -> list[Slide]:
    """Without a comparison whose scenarios have all been deleted."""
    return [
        slide
        for slide in list_slides(river)
        if not slide.settings.get("ids") or lost_scenarios(slide, river) != slide.scenarios
    ]


def lost_scenarios(slide: Slide, river: str) -> list[str]:
    known = {saved.id for saved in list_scenarios(river)} if slide.scenarios else set()
    return [identity for identity in slide.scenarios if identity not in known]


def deletion_warning(slides: Sequence[Slide], scenario: str) -> str:
    """What deleting a saved scenario does to a presentation, if anything."""
    numbers = [str(at) for at, slide in enumerate(slides, 1) if scenario in slide.scenarios]
    if not numbers:
        return ""
    return _(
        "{count:Slide|Slides} {numbers} of the presentation {count:uses|use} this scenario. "
        "Without it, a chart runs on the latest data, and a comparison leaves it out.",
        count=len(numbers),
        numbers=", ".join(numbers),
    )


def add_slide(river: str, slide: Slide) -> int:
    """At the end. Returns its number."""
    with transaction() as connection:
        slides = [*_read(connection, river), replace(slide, note=checked_note(slide.note))]
        if len(slides) > MOST_SLIDES:
            raise InputError(_("A presentation holds at most {most} slides.", most=MOST_SLIDES))
        _write(connection, river, slides)
    return len(slides)


def start_slides(river: str, slides: list[Slide]) -> None:
    """Only a presentation that is still empty is filled."""
    with transaction() as connection:
        if slides and not _read(connection, river):
            _write(connection, river, slides)


def move_slide(river: str, seen: Slide, steps: int) -> None:
    with transaction() as connection:
        slides, at = _find(connection, river, seen)
        slides.insert(max(at + steps, 0), slides.pop(at))
        _write(connection, river, slides)


def annotate_slide(river: str, seen: Slide, note: str) -> None:
    with transaction() as connection:
        slides, at = _find(connection, river, seen)
        slides[at] = replace(seen, note=checked_note(note))
        _write(connection, river, slides)


def remove_slide(river: str, seen: Slide) -> None:
    with transaction() as connection:
        _find(connection, river, seen)
        connection.execute("DELETE FROM slides WHERE id = ?", [seen.id])


def _read(connection: Connection, river: str) -> list[Slide]:
    query = "SELECT slide FROM slides WHERE river = ? ORDER BY position"
    rows = connection.execute(query, [fold(river)]).fetchall()
    return [Slide(**json.loads(text)) for (text,) in rows]


def _find(connection: Connection, river: str, seen: Slide) -> tuple[list[Slide], int]:
    if seen not in (slides := _read(connection, river)):
        raise SalarError(_("Someone changed or removed this slide meanwhile. Nothing was stored."))
    return slides, slides.index(seen)


def _write(connection: Connection, river: str, slides: list[Slide]) -> None:
    rows = [[x.id, fold(river), at, json.dumps(asdict(x))] for at, x in enumerate(slides)]
    connection.executemany("INSERT OR REPLACE INTO slides VALUES (?, ?, ?, ?)", rows)
