"""The flags of the commands that move data in and out."""

import argparse

from salmon_core.cli.flags import AddCommand, flag, output_flag, reading_flags
from salmon_core.language import _
from salmon_core.rivers.schema.designs import DESIGNS


def add_files(add: AddCommand) -> None:
    command = add("import", "data:import_river", _("add a file or an archive to a river"))
    text = _("a table, a workbook, an observatory folder or zip, or a LOGRAMI file")
    flag(command, "path", text, metavar="PATH")
    text = _("the river's name; without it, a column of the file names each row's river")
    flag(command, "--river", text, metavar="NAME")
    flag(command, "--dry-run", _("show the changes without storing them"), action="store_true")
    text = _("replace the tables in the file, instead of adding to them")
    flag(command, "--replace", text, action="store_true")
    flag(command, "--table", _("the table that the file holds"))
    text = _(
        "what bare numbers count: a life stage, rod_catch, trap_catch, counter, spawners_seen or "
        "redds"
    )
    flag(command, "--stage", text)
    text = _("keep only the rows with this value; may be repeated")
    flag(command, "--where", text, action="append", metavar="HEADER=VALUE")
    text = _("leave this column out; may be repeated")
    flag(command, "--ignore", text, action="append", metavar="HEADER")
    text = _("adults are listed under the year of their return, or of their run as smolts")
    flag(command, "--year-of", text, choices=("return", "smolts"))
    text = _("read only this sheet; may be repeated")
    flag(command, "--sheet", text, action="append", metavar="NAME")
    text = _("subtract the adults counted going down, or leave them out")
    flag(command, "--net", text, action=argparse.BooleanOptionalAction)
    flag(command, "--folder", _("the river's folder in an archive that holds several"))
    reading_flags(command)

    command = add("export", "data:export", _("write a river as .zip or .xlsx"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--version", _("an earlier data version"), type=int, dest="number", metavar="N")
    output_flag(command)

    command = add("template", "data:template", _("write the workbook to fill in"))
    flag(command, "--example", _("filled with a simulated river"), action="store_true")
    flag(
        command,
        "--ocean",
        _("for a stock complex, in our layout or that of ICES"),
        choices=("salar", "ices"),
    )
    designs = ", ".join(DESIGNS)
    flag(command, "--design", _("only what one survey design needs: {designs}", designs=designs))
    output_flag(command)

    command = add("download", "data:download", _("download the ORE DiaPFC observatory's archive"))
    flag(command, "--timeout", _("seconds to allow"), type=float, default=1800)
    output_flag(command, required=False)


def add_safekeeping(add: AddCommand) -> None:
    command = add("versions", "data:versions", _("list a river's data versions"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--restore", _("make this version the latest"), type=int, metavar="N")
    command = add("mark", "data:mark", _("mark a season as finished or unfinished"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "year", _("the season's year"), type=int, metavar="YEAR")
    flag(
        command,
        "state",
        _("an unfinished season counts in no result"),
        choices=("finished", "unfinished"),
    )
    flag(command, "--series", _("adults, counter, catch, redds or smolts"), default="adults")
    command = add("rename", "data:rename", _("give a river another name"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "name", _("its new name"), metavar="NAME")
    command = add("delete", "data:delete", _("delete a river; this can be undone"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--undo", _("bring the deleted river back"), action="store_true")
    output_flag(add("backup", "data:backup", _("write all rivers, versions and fits to one zip")))
    command = add(
        "restore", "data:restore", _("go back to a backup; the present state is set aside")
    )
    flag(command, "path", _("the backup"), metavar="FILE")
