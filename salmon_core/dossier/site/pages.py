"""The files of the site, in both languages, and writing them to a folder or a zip."""

import hashlib
import io
import re
import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from salmon_core.common.errors import InputError
from salmon_core.common.paths import atomic_path
from salmon_core.dossier.site import drawings
from salmon_core.fitting.jobs.progress import Stage, current_report
from salmon_core.language import LANGUAGES, _, language, using_language
from salmon_core.rivers.schema.names import fold
from salmon_core.rivers.writing.writer import append_rows, file_name, new_workbook, workbook_bytes
from salmon_core.status.rounds import wording as words
from salmon_core.status.rounds.answer import Entry, Round
from salmon_core.status.rounds.figures import mark_of, placed
from salmon_core.status.rounds.section import full_table, round_section, years_table
from salmon_core.status.sums.answer import Step
from salmon_core.status.sums.wording import medians_note, steps_table
from salmon_core.status.wording import scheme_note, scheme_title

_LISTING = ".salar-site"  # the files that were written, so that the next site can replace them
_OUR_FILE = re.compile(r"(rivers/)?[a-z0-9-]+\.(html|xlsx)")
_RIVERS_A_REPORT = 250


def site_files(found: Round) -> dict[str, bytes]:
    """By path. `index.html` is in the present language."""
    if not found.has_own_rivers:
        raise InputError(_("The example rivers are in no round. Add your own rivers first."))
    indexes = {
        code: "index.html" if code == language() else f"index-{code}.html" for code in LANGUAGES
    }
    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    files: dict[str, bytes] = {}
    for code in LANGUAGES:
        with using_language(code):
            public = replace(found, listed=[*map(_public, found.entries)])
            files |= _in_one_language(public, templates, indexes)
    return files


def site_zip(found: Round) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in site_files(found).items():
            archive.writestr(name, file)
    return content.getvalue()


def check_folder(folder: Path) -> None:
    """Only a site that Salar wrote is ever replaced."""
    if folder.is_file() or not folder.parent.is_dir():
        raise InputError(
            _("Cannot write in {folder}: name a folder in one that exists.", folder=folder)
        )
    if folder.is_dir() and any(folder.iterdir()) and not (folder / _LISTING).exists():
        raise InputError(
            _("{folder} holds other files. Name an empty or a new folder.", folder=folder)
        )


def write_site(files: Mapping[str, bytes], folder: Path) -> None:
    """The pages of rivers that have left the round are removed, and nothing else is."""
    check_folder(folder)
    (folder / "rivers").mkdir(parents=True, exist_ok=True)
    listing = folder / _LISTING
    earlier = (
        {*filter(_OUR_FILE.fullmatch, listing.read_text().split())} if listing.exists() else set()
    )
    listing.write_text("\n".join(sorted(earlier | files.keys())))  # first, in case it is cut short
    for name, content in files.items():
        (folder / name).write_bytes(content)
    for name in earlier - files.keys():
        (folder / name).unlink(missing_ok=True)
    with atomic_path(listing) as scratch:
        scratch.write_text("\n".join(sorted(files)))


def _public(entry: Entry) -> Entry:
    """Without the editors' notes and names, or an error that may name a folder."""
    review = replace(entry.review, note="", by="")
    problem = entry.grading.problem and _("Its data could not be graded.")
    return replace(entry, review=review, grading=replace(entry.grading, problem=problem))


def _in_one_language(
    found: Round, templates: Environment, indexes: Mapping[str, str]
) -> dict[str, bytes]:
    code, section = language(), round_section(found)
    entries = sorted(found.entries, key=lambda x: fold(x.name))
    stems, on_map = _stems(entries), placed(entries)
    rivers = {x.name: _river(x, stems[x.name]) for x in entries}
    shared = {
        "language": code,
        "languages": LANGUAGES,
        "indexes": indexes,
        "section": section,
        "say": _words(found),
    }
    overview = shared | {
        "rivers": list(rivers.values()),
        "map": drawings.map_of(on_map) if on_map else None,
        "on_map": [rivers[x.name] for x in on_map],
        "marks": sorted({x["mark"] for x in rivers.values()}, key=lambda x: (x.order, x.name)),
        "differences": words.difference_lines(found),
        "moved": [x for x in rivers.values() if x["entry"].moved],
    }
    pages = {
        indexes[code]: templates.get_template("index.html").render(overview),
        f"report-{code}.html": templates.get_template("report.html").render(overview),
    }
    for done, river in enumerate(rivers.values()):
        if done and done % _RIVERS_A_REPORT == 0:
            with using_language(next(x for x, name in indexes.items() if name == "index.html")):
                current_report()(Stage.SAVING, f"{LANGUAGES[code]}, {done} / {len(rivers)}")
        details = shared | {"river": river} | _details(river["entry"], found)
        pages[f"rivers/{river['stem']}-{code}.html"] = templates.get_template("river.html").render(
            details
        )
    files = {name: text.encode() for name, text in pages.items()}
    return files | {f"round-{code}.xlsx": _workbook(found, entries)}


def _stems(entries: Sequence[Entry]) -> dict[str, str]:
    """Names in other alphabets, or that differ only in their signs, get a checksum."""
    stems = {x.name: file_name(x.name, extension="")[:-1] for x in entries}
    uses = Counter(stems.values())
    return {
        name: stem
        if uses[stem] == 1 and stem != "salar"
        else f"{stem}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"
        for name, stem in stems.items()
    }


def _river(entry: Entry, stem: str) -> dict[str, Any]:
    own = entry.grading
    return {
        "entry": entry,
        "name": words.labelled_name(own),
        "region": own.region,
        "stem": stem,
        "mark": mark_of(entry),
        "rule": words.rule_text(entry) or _("No rule is set here"),
        "reason": words.reason_line(entry),
        "override": words.override_sentence(entry),
        "last_round": words.last_round_sentence(own),
        "summary": " ".join(filter(None, [words.fish_sentence(own), *words.grade_sentences(own)])),
        "searched": fold(f"{own.name} {own.region}"),
    }


def _details(entry: Entry, found: Round) -> dict[str, Any]:
    own, last = entry.grading, words.last_round_sentence(entry.grading)
    return {
        "labels": [words.state_label(found), *words.river_labels(own)],
        "change": [last, words.reason_line(Entry(entry.year, own)), words.parts_sentence(own)]
        * bool(last),
        "outlook": [words.forecast_sentence(entry), *words.flag_sentences(entry)],
        "chart": drawings.chart(own) if own.years else None,
        "steps": steps_table([Step(*x) for x in own.steps]) if own.steps else None,
        "scheme": [
            scheme_note(own.scheme) or f"{scheme_title(own.scheme)}.",
            *words.scheme_sentences(own.scheme),
        ],
    }


def _words(found: Round) -> dict[str, str]:
    unplaced = len(found.entries) - len(placed(found.entries))
    return {
        "search": _("Search"),
        "river": _("River"),
        "grade": _("Grade"),
        "rule": _("Rule for {year}", year=found.year + 1),
        "why": _("Why"),
        "all_rivers": _("All rivers"),
        "none": _("No river matches."),
        "map": _("Each river's grade, at its mouth."),
        "coast": _("Coastline: GSHHG (Wessel and Smith)."),
        "report": _("National report"),
        "workbook": _("Its numbers"),
        "moved": _("The grades that moved"),
        "differences": _("What differs from the edition before"),
        "method": _("How this was worked out"),
        "medians": medians_note(),
        "source": _("Source"),
        "limit": _("Conservation limit"),
        "chart": _(
            "Each year's share of the conservation limit, with its 95% interval. The grade rests "
            "on the filled points."
        ),
        "what_limit": _(
            "A river's conservation limit is the number of spawning salmon that it needs to renew "
            "itself."
        ),
        "what_msw": _("MSW salmon have spent two winters or more at sea. They are the large ones."),
        "map_title": _("Map"),
        "unplaced": _("{count:# river has|# rivers have} no place on this map.", count=unplaced)
        * bool(unplaced),
        "made": _("Made with Salar."),
    }


def _workbook(found: Round, entries: Sequence[Entry]) -> bytes:
    workbook, section = new_workbook(), round_section(found)
    said = [section.answer, section.stamp, *section.notes, *words.difference_lines(found)]
    figures = [_("{title}: {value}", title=x, value=y) for x, y in section.figures.items()]
    append_rows(workbook, _("Summary"), [[section.title]], [[x] for x in (*said, *figures)])
    for title, table in ((_("Rivers"), full_table), (_("Year by year"), years_table)):
        numbers = table(entries).numbers
        append_rows(workbook, title, [list(numbers)], numbers.itertuples(index=False))
    return workbook_bytes(workbook)
