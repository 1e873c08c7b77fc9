"""The commands and their flags."""

import argparse
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from salmon_core.locale import LANGUAGES, _

AddCommand = Callable[..., argparse.ArgumentParser]


def build_parser() -> argparse.ArgumentParser:
    description = _("Abundance, conservation limits and scenarios for Atlantic salmon rivers.")
    parser = argparse.ArgumentParser("salar", description=description, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=version("salar"))
    _flag(parser, "--lang", _("language of the messages"), choices=LANGUAGES)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, handler: str, text: str, json: bool = True) -> argparse.ArgumentParser:
        # Abbreviated flags would break whenever a new flag shared their start.
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.set_defaults(handler=handler)
        if json:
            _flag(command, "--json", _("print one JSON object"), action="store_true")
        return command

    for add_commands in (_serve, _series, _limit, _project, _files, _safekeeping):
        add_commands(add)
    return parser


def _flag(parser: argparse.ArgumentParser, name: str, text: str, **details: Any) -> None:
    if details.get("default") is not None:
        text = f"{text} [{details['default']}]"
    parser.add_argument(name, help=text.replace("%", "%%"), **details)


def _river(command: argparse.ArgumentParser) -> None:
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _refit(command)


def _refit(command: argparse.ArgumentParser) -> None:
    _flag(command, "--refit", _("ignore stored fits"), action="store_true")


def _reading(command: argparse.ArgumentParser) -> None:
    text = _("read our column NAME from the file's column HEADER; may be repeated")
    _flag(command, "--column", text, action="append", metavar="NAME=HEADER")
    _flag(command, "--decimal", _("the file's decimal mark"), choices=("point", "comma"))


def _serve(add: AddCommand) -> None:
    command = add("serve", "serve:serve", _("start the dashboard"), json=False)
    _flag(command, "--host", _("address to listen on"), default="127.0.0.1")
    _flag(command, "--port", _("port to listen on"), type=int, default=8501)


def _series(add: AddCommand) -> None:
    add("rivers", "analyses:rivers", _("list the rivers"))
    command = add("abundance", "analyses:abundance", _("yearly numbers, with their intervals"))
    _river(command)
    stages = ("adults", "spawners", "eggs", "parr", "smolts")
    _flag(command, "--stage", _("life stage"), choices=stages, default="adults")


def _limit(add: AddCommand) -> None:
    command = add("limit", "analyses:limit", _("conservation limit of a river or a file"))
    _pairs(command)
    _flag(command, "--curve", "beverton-holt, ricker, deriso-schnute", default="beverton-holt")
    text = _("iid, or any of mixture or regime, stock-variance and ar1, joined by +")
    _flag(command, "--error", text, default="iid")
    text = _("prior probability of the plausible ranges: 0.5, 0.8, 0.95 or uniform")
    _flag(command, "--prior", text, default="0.8")
    _flag(command, "--kappa-prior", _("another such probability, for kappa alone"))
    for name, text in (
        ("--measurement-error", _("allow for the uncertainty of the estimates")),
        ("--same-unit", _("stock and recruits share a unit: add S_MSY, U_MSY, S_max and S_gen")),
        ("--adopt", _("record this limit as the river's")),
    ):
        _flag(command, name, text, action="store_true")

    command = add("sensitivity", "analyses:sensitivity", _("the limit under many models"))
    _pairs(command)
    _flag(command, "--full", _("every combination, in place of the screening"), action="store_true")


def _pairs(command: argparse.ArgumentParser) -> None:
    text = _("a river, or a file of year, stock and recruits")
    _flag(command, "source", text, metavar="RIVER_OR_FILE")
    for name, text in (
        ("alpha", _("plausible range of the slope at the origin")),
        ("kappa", _("plausible range of the greatest median recruitment")),
    ):
        _flag(command, f"--{name}-range", text, type=float, nargs=2, metavar=("LO", "HI"))
    _flag(command, "--regime-year", _("First spawning year of the present regime"), type=int)
    _flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    text = _("recruitment is low under this share of its maximum")
    _flag(command, "--threshold", text, type=float, default=0.5)
    _refit(command)
    _reading(command)


def _project(add: AddCommand) -> None:
    command = add("project", "analyses:project", _("adult returns under a scenario"))
    _river(command)
    text = _("share of the recent stocking, from 0 to 2; a number of fry where there is none")
    _flag(command, "--stocking", text, type=float)
    text = _("share of a barrier's effect removed, from 0 to 1; without NAME, the main dam")
    _flag(command, "--passage", text, action="append", metavar="[NAME=]X")
    text = _("share of the past decline in survival recovered, from 0 to 1")
    _flag(command, "--survival", text, type=float)
    text = _("any other lever or assumption; “salar levers” lists them")
    _flag(command, "--set", text, action="append", metavar="KEY=X")
    _flag(
        command,
        "--solve",
        _("find how much of this lever keeps the risk under --risk"),
        metavar="KEY",
    )
    _flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    _flag(command, "--years", _("years to project"), type=int, default=20)
    _flag(command, "--below", _("give the risk of fewer adults than this"), type=float, default=500)

    command = add("levers", "analyses:levers", _("list the levers of a river's scenarios"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _river(add("status", "analyses:status", _("the four indicators of the management plan")))
    _river(add("hindcast", "analyses:hindcast", _("test the life cycle on its last five years")))


def _files(add: AddCommand) -> None:
    command = add("import", "data:import_river", _("add a file or an archive to a river"))
    text = _("a table, a workbook, an observatory folder or zip, or a LOGRAMI file")
    _flag(command, "path", text, metavar="PATH")
    _flag(command, "--river", _("the river's name"), metavar="NAME", required=True)
    _flag(command, "--dry-run", _("show the changes without storing them"), action="store_true")
    text = _("replace the tables in the file, instead of adding to them")
    _flag(command, "--replace", text, action="store_true")
    _flag(command, "--table", _("the table that the file holds"))
    _flag(command, "--stage", _("the life stage of every row"))
    _flag(command, "--folder", _("the river's folder in an archive that holds several"))
    _reading(command)

    command = add("export", "data:export", _("write a river as .zip or .xlsx"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _flag(command, "--version", _("an earlier data version"), type=int, dest="number", metavar="N")
    _output(command)

    command = add("template", "data:template", _("write the workbook to fill in"))
    _flag(command, "--example", _("filled with a simulated river"), action="store_true")
    _output(command)

    command = add("download", "data:download", _("download the ORE DiaPFC observatory's archive"))
    _flag(command, "--timeout", _("seconds to allow"), type=float, default=1800)
    _output(command, required=False)


def _safekeeping(add: AddCommand) -> None:
    command = add("versions", "data:versions", _("list a river's data versions"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _flag(command, "--restore", _("make this version the latest"), type=int, metavar="N")
    _output(add("backup", "data:backup", _("write all rivers, versions and fits to one zip")))
    command = add(
        "restore", "data:restore", _("go back to a backup; the present state is set aside")
    )
    _flag(command, "path", _("the backup"), metavar="FILE")


def _output(command: argparse.ArgumentParser, required: bool = True) -> None:
    command.add_argument(
        "-o", "--output", required=required, metavar="FILE", help=_("where to write")
    )
