"""The commands and their flags."""

import argparse
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from salmon_core.locale import LANGUAGES, _
from salmon_core.tables.designs import DESIGNS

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

    for add_commands in (
        _serve,
        _series,
        _limit,
        _project,
        _sharing,
        _fit,
        _decide,
        _ocean,
        _files,
        _safekeeping,
    ):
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
    _flag(
        command,
        "--proxy",
        _("visitors come through a proxy: ask editors to sign in"),
        action="store_true",
    )
    _flag(command, "--base-path", _("serve under this path, behind a proxy"), metavar="PATH")


def _series(add: AddCommand) -> None:
    add("rivers", "analyses:rivers", _("list the rivers"))
    command = add("abundance", "analyses:abundance", _("yearly numbers, with their intervals"))
    _river(command)
    stages = ("adults", "spawners", "eggs", "parr", "smolts")
    _flag(command, "--stage", _("life stage"), choices=stages, default="adults")
    command = add("update", "analyses:update", _("refit what is stale in a river, in order"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    command = add("ices", "data:ices", _("write tables 7 to 10 for ICES as .xlsx"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _output(command)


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
    _scheduler(command)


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
    _flag(command, "--save-as", _("save the scenario under this name"), metavar="NAME")
    command.add_argument("--note", default="", help=_("a note to save with it"))

    command = add("levers", "analyses:levers", _("list the levers of a river's scenarios"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _river(add("status", "analyses:status", _("the four indicators of the management plan")))
    _river(add("hindcast", "analyses:hindcast", _("test the life cycle on its last five years")))


def _sharing(add: AddCommand) -> None:
    below = _("give the risk of fewer adults than this")
    command = add("scenarios", "analyses:scenarios", _("list a river's saved scenarios"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _flag(command, "--below", below, type=float, default=500)
    _flag(command, "--delete", _("delete this one"), metavar="NAME")

    command = add("report", "data:report", _("write a report as .html, or its numbers as .xlsx"))
    _flag(command, "river", _("the river's name"), metavar="RIVER")
    _flag(
        command,
        "--scenario",
        _("a saved scenario to compare; may be repeated"),
        action="append",
        metavar="NAME",
    )
    _flag(command, "--below", below, type=float)
    _output(command)


def _fit(add: AddCommand) -> None:
    command = add("fit", "analyses:fit", _("fit many rivers, here or on a cluster"))
    _flag(command, "rivers", _("without any, every river"), nargs="*", metavar="RIVER")
    choices = ("limit", "life_cycle", "hindcast", "screening", "grid")
    _flag(
        command,
        "--analysis",
        _("what to fit after the counts; may be repeated"),
        action="append",
        choices=choices,
        dest="analyses",
    )
    _scheduler(command)
    _refit(command)
    add(
        "worker",
        "serve:worker",
        _("keep the sampler loaded, so that other commands fit at once"),
        json=False,
    )


def _scheduler(command: argparse.ArgumentParser) -> None:
    _flag(command, "--scheduler", _("fit on the Dask cluster at this address"), metavar="ADDRESS")


def _decide(add: AddCommand) -> None:
    command = add("decide", "analyses:decide", _("the option that nobody loses much by"))
    _river(command)
    _flag(command, "--limit", _("Fixed limit, in adults"), type=float, metavar="ADULTS")
    _flag(
        command,
        "--option",
        _("a named scenario; may be repeated"),
        action="append",
        metavar="NAME:KEY=X;KEY=X",
    )
    _flag(command, "--sweep", _("take this lever's values as the options"), metavar="KEY")
    _flag(command, "--steps", _("options in the sweep"), type=int, default=11)
    _flag(
        command,
        "--set",
        _("a lever or assumption under every option"),
        action="append",
        metavar="KEY=X",
    )
    _flag(command, "--smoothness", _("Largest jump in satisfaction"), type=float, default=1.0)
    _flag(
        command,
        "--check-assumptions",
        _("decide again under the model's doubtful assumptions"),
        action="store_true",
    )


def _ocean(add: AddCommand) -> None:
    command = add("ocean", "analyses:ocean", _("abundance and survival at sea, and catch options"))
    _flag(
        command,
        "source",
        _("a stored stock, a file or folder, or “simulated”"),
        metavar="NAME_OR_FILE",
    )
    _flag(
        command,
        "--catch",
        _("Catch at sea (tonnes a year)"),
        type=float,
        nargs="+",
        dest="catches",
        metavar="T",
    )
    _flag(command, "--fishery", _("Fishery"), choices=("greenland", "faroes"))
    for name, text in (
        ("--mean-weight", _("Mean weight (kg)")),
        ("--origin-share", _("European fish at Greenland, or wild fish at the Faroes")),
        ("--sharing", _("This fishery's part of a shared total")),
        ("--young-share", _("Fish in their first winter, at the Faroes")),
        ("--mortality", _("multiply the natural mortality of the past by this")),
        ("--harvest", _("multiply the harvest rates of the past by this")),
    ):
        _flag(command, name, text, type=float, metavar="X")
    _flag(
        command,
        "--synchrony",
        _("How regions are linked"),
        choices=("shared", "correlated", "independent"),
    )
    _flag(
        command,
        "--density-dependent",
        _("With density dependence"),
        action=argparse.BooleanOptionalAction,
    )
    _flag(command, "--outlook", _("Future survival"), choices=("random_walk", "fitted"))
    _flag(command, "--save-as", _("store the file under this name"), metavar="NAME")
    _refit(command)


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
    _flag(
        command,
        "--ocean",
        _("for a stock complex, in our layout or that of ICES"),
        choices=("salar", "ices"),
    )
    designs = ", ".join(DESIGNS)
    _flag(command, "--design", _("only what one survey design needs: {designs}", designs=designs))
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
