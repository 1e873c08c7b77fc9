"""Imports in words."""

from collections.abc import Mapping, Sequence
from itertools import groupby

import pandas as pd

from salmon_core.language import N_, _, number, whole
from salmon_core.rivers.answer import ImportAnswer, Upload, Use
from salmon_core.rivers.reading.problems import Problem, listed
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.dated import DATED
from salmon_core.rivers.schema.river import River, so_far
from salmon_core.rivers.schema.spec import choice_word, local_name
from salmon_core.rivers.schema.words import cell_word

_STAGES = {
    "adults": N_("returning adults"),
    "spawners": N_("spawners"),
    "eggs": N_("eggs"),
    "unfed_fry": N_("unfed fry"),
    "fry": N_("fry"),
    "parr": N_("0+ parr"),
    "smolts": N_("smolts"),
}
_DETAILS = {
    "1SW": N_("one sea winter"),
    "MSW": N_("several sea winters"),
    "small": N_("under 3 kg"),
    "medium": N_("3 to 7 kg"),
    "large": N_("over 7 kg"),
    "wild": N_("born in the river"),
    "stocked": N_("from a hatchery"),
    "male": N_("males"),
    "female": N_("females"),
}
# By table and column, or by column alone. Any other column goes by its own name.
_COLUMNS = {
    "estimates.median": N_("number of {stage}"),
    "lower": N_("lower end of the interval of {stage}"),
    "upper": N_("upper end of the interval of {stage}"),
    "cv": N_("coefficient of variation of {stage}, as an interval"),
    "se": N_("standard error of {stage}, as an interval"),
    "stock_recruitment.year": N_("spawning year"),
    "stock": N_("spawning stock"),
    "recruits": N_("recruits of that spawning year"),
    **{f"stock_{x}": N_("measurement error of the stock") for x in ("cv", "se", "log_sd")},
    **{f"recruits_{x}": N_("measurement error of the recruits") for x in ("cv", "se", "log_sd")},
    "catch_rate_low": N_("low end of the share caught by rod"),
    "catch_rate_high": N_("high end of the share caught by rod"),
    "electrofishing.area_m2": N_("area fished (m²)"),
    "ages.year": N_("year"),
    "ages.fish": N_("adults of age {age}"),
    "ages.share": N_("share of adults of age {age}"),
    "rod_total": N_("fish caught by rod"),
    "kept": N_("fish caught by rod and kept"),
    "fishery.released": N_("fish caught by rod and released"),
    "catch_rate": N_("share of the run caught by rod"),
    "rod_total_kg": N_("kg caught by rod"),
    "kept_kg": N_("kg caught by rod and kept"),
    "released_kg": N_("kg caught by rod and released"),
    "efficiency": N_("share of the fish that the count sees"),
    "released_share": N_("share of the rod catch that was released"),
    "rod_days": N_("days fished"),
    "dated.year": N_("date"),
    "dated.value": N_("{measure}, by date"),
    "covariates.value": N_("{variable}, by year"),
    "piece": N_("places whose catches are added up"),
    "counts.fish": N_("{stage} counted"),
    "captured": N_("{stage} caught in a trap"),
    "stocking.released": N_("{stage} stocked"),
    "habitat.area_m2": N_("riffle-equivalent area (m²)"),
    "settings.value": N_("setting {setting}"),
    "group": N_("sea age"),
    **{f"pass{n}": N_("0+ parr caught at pass {number}") for n in (1, 2, 3, 4)},
}
_STEPS = {
    "river": N_("Names the river"),
    "date": N_("Date"),
    "label": N_("Says what each row counts"),
    "filter": N_("Chooses the rows"),
    "period": N_("Places the row in its year"),
    "pass": N_("Number of the pass"),
    "order": N_("Order from the sea"),
    "sum": N_("Its rows are added up"),
    "serial": N_("A serial number, not a count"),
    "redd": N_("Names the redd, which counts once"),
}
_SO_FAR = {
    "counter": N_("{count} fish counted"),
    "catch": N_("{count} fish caught"),
    "adults": N_("{count:# adult|# adults}"),
    "redds": N_("{count:# redd|# redds}"),
    "smolts": N_("{count:# smolt|# smolts}"),
}
_LISTED_FILES = 8


def change_sentence(answer: ImportAnswer) -> str:
    rivers = [merged.river for merged in answer.rivers]
    names = listed(river.name for river in rivers)
    if not answer.changes_anything:
        return _("{river} already holds all of this: nothing changes.", river=names)
    counts = answer.changes[["added", "changed", "removed"]].sum().map(whole)
    rows = _("Rows added: {added}; changed: {changed}; removed: {removed}.", **counts)
    if len(rivers) > 1:
        text = (
            _("{count} rivers are stored: {rivers}.")
            if answer.stored
            else _("This would store {count} rivers: {rivers}.")
        )
        text = text.format(count=len(rivers), rivers=names)
    elif answer.stored:
        text = _(
            "{river} is now at version {version}.", river=rivers[0].name, version=rivers[0].version
        )
    elif rivers[0].version:
        text = _("This would make a new version of {river}.", river=rivers[0].name)
    else:
        text = _("This would create the river {river}.", river=rivers[0].name)
    return f"{text} {rows}"


def named_tables(changes: pd.DataFrame) -> pd.DataFrame:
    return changes.assign(table=[local_name(TABLES[name]) for name in changes["table"]])


def series_name(table: str, column: str, about: Mapping[str, str]) -> str:
    """Such as "Fish caught by rod, one sea winter"."""
    stage = _(_STAGES[about["stage"]]) if "stage" in about else ""
    if table != "estimates" and about.get("stage") == "adults":  # only a part of those returning
        stage = _("adults")
    if column == "fish" and about.get("event") == "spawned":
        name = _("spawners seen")
    elif column == "fish" and about.get("event") == "catch_below":
        name = _("fish taken by nets, or below the counter")
    elif column == "fish" and about.get("event", "passed") != "passed":
        name = f"{stage}, {choice_word(TABLES[table].column('event'), about['event'])}"
    elif template := _COLUMNS.get(f"{table}.{column}", _COLUMNS.get(column)):
        blanks = {"age": "", "setting": "", "variable": _("value"), "number": column[-1], **about}
        blanks["measure"] = choice_word(DATED.column("measure"), about.get("measure", _("value")))
        blanks["setting"] = cell_word(TABLES["settings"].column("setting"), blanks["setting"])
        name = _(template).format_map(blanks | {"stage": stage or _("fish")}).strip()
    else:
        name = local_name(TABLES[table].column(column)).replace("_", " ")
    details = [_(_DETAILS[value]) for key, value in about.items() if value in _DETAILS]
    text = ", ".join([name, *details])
    return text[:1].upper() + text[1:]


def field_name(table: str, column: str, key: Mapping[str, str]) -> str:
    places = (key.get(name) for name in ("zone", "place", "age"))
    return ", ".join(filter(None, (series_name(table, column, key), *places)))


def use_meaning(use: Use) -> str:
    if not use.table:
        return _(_STEPS[use.column])
    text = series_name(use.table, use.column, dict(use.about))
    if use.multiple not in (1, 0.01):
        text = f"{text} (× {whole(use.multiple)})"
    return _("{series} (added to the total)", series=text) if use.is_piece else text


def reading_table(upload: Upload) -> pd.DataFrame:
    """Which column became what, in plain words."""
    tables: dict[tuple[str, str, str], list[str]] = {}
    for use in upload.uses:
        header = f"{use.header} [{use.labels}]" if use.labels else use.header or "∅"
        stored = TABLES.get(use.stored_in[0])
        names = tables.setdefault((use.sheet, header, use_meaning(use)), [])
        names += [local_name(stored)] if stored and local_name(stored) not in names else []
    rows = [(*key, ", ".join(names)) for key, names in tables.items()]
    table = pd.DataFrame(rows, columns=[_("Sheet"), _("Column"), _("Read as"), _("Table")])
    return table.iloc[:, 1:] if table.iloc[:, 0].nunique() < 2 else table


def reading_lines(upload: Upload, tables: bool = True) -> list[str]:
    lines: list[str] = []
    last = None
    for *sheet, header, meaning, table in reading_table(upload).to_numpy().tolist():
        lines += sheet if sheet != last else []
        lines.append(
            f"{'  ' * len(sheet)}{header} → {meaning}" + f" [{table}]" * bool(table and tables)
        )
        last = sheet
    return lines


def account_table(upload: Upload) -> pd.DataFrame:
    rows = [
        (x.sheet, x.header or "∅", *(number(n, 9) for n in (x.total, x.stored, x.left_out)))
        for x in upload.account
    ]
    table = pd.DataFrame(
        rows, columns=[_("Sheet"), _("Column"), _("In the file"), _("Stored"), _("Left out")]
    )
    return table.iloc[:, 1:] if table.iloc[:, 0].nunique() < 2 else table


def replaced_lines(answer: ImportAnswer) -> list[str]:
    lines = []
    for x in answer.replaced[:_LISTED_FILES]:
        place = [x.river] * (len(answer.rivers) > 1) + [
            str(x.year),
            field_name(x.table, x.column, x.key),
        ]
        lines.append(f"{', '.join(place)} · {number(x.old, 9)} → {number(x.new, 9)}")
    more = len(answer.replaced) - len(lines)
    return lines + [f"… (+{more})"] * bool(more)


def so_far_sentences(river: River) -> list[str]:
    """One for each unfinished season."""
    return [
        _(
            "{year} is unfinished, with {figures} so far. It counts in no verdict, forecast or "
            "fit.",
            year=year,
            figures=figures,
        )
        if (figures := ", ".join(_(_SO_FAR[name], count=whole(fish)) for name, fish in own.items()))
        else _("{year} is unfinished. It counts in no verdict, forecast or fit.", year=year)
        for year, own in so_far(river).items()
    ]


def renamed_sentence(old: str, new: str) -> str:
    return _("{old} is now called {new}.", old=old, new=new)


def deleted_sentence(river: str) -> str:
    return _(
        "{river} is deleted. It can be brought back, with its versions and scenarios.", river=river
    )


def undeleted_sentence(river: str) -> str:
    return _("{river} is back.", river=river)


def skipped_lines(paths: Sequence[str]) -> list[str]:
    """The files of an archive that were not read, a line for each folder."""
    lines = []
    for folder, group in groupby(sorted(p.rpartition("/") for p in paths), lambda parts: parts[0]):
        names = [parts[2] for parts in group]
        more = f", … (+{len(names) - _LISTED_FILES})" if len(names) > _LISTED_FILES else ""
        files = ", ".join(names[:_LISTED_FILES]) + more
        lines.append(_("Skipped in {folder}: {files}", folder=(folder or ".") + "/", files=files))
    return lines


def season_warnings(answer: ImportAnswer) -> list[str]:
    """What an import makes of the seasons that its dated rows do not cover."""
    found = []
    for merged in (x for x in answer.rivers if {"dated", "seasons"} & x.changes.keys()):
        texts = so_far_sentences(merged.river)
        if years := [x["year"] for x in merged.river.records("seasons") if x["days_counted"] < 1]:
            texts.append(
                _(
                    "The counter was out for a part of {years}. Those days are filled in from the "
                    "river's usual timing.",
                    years=listed(years),
                )
            )
        found += [str(Problem(text, merged.river.name)) for text in texts]
    return found
