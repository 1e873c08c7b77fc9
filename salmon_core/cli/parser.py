"""The commands and their flags."""

import argparse
from importlib.metadata import version

from salmon_core.cli.data_flags import add_files, add_safekeeping
from salmon_core.cli.flags import (
    AddCommand,
    flag,
    output_flag,
    reading_flags,
    refit_flag,
    river_flags,
)
from salmon_core.language import LANGUAGES, _
from salmon_core.status.settings import SCHEMES


def build_parser() -> argparse.ArgumentParser:
    description = _("Abundance, conservation limits and scenarios for Atlantic salmon rivers.")
    parser = argparse.ArgumentParser("salar", description=description, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=version("salar"))
    flag(parser, "--lang", _("language of the messages"), choices=LANGUAGES)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add(name: str, handler: str, text: str, json: bool = True) -> argparse.ArgumentParser:
        # Abbreviated flags would break whenever a new flag shared their start.
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.set_defaults(handler=handler)
        if json:
            flag(command, "--json", _("print one JSON object"), action="store_true")
        return command

    for add_commands in (
        _serve,
        _series,
        _limit,
        _forecast,
        _project,
        _sharing,
        _rounds,
        _fit,
        _decide,
        _ocean,
        add_files,
        add_safekeeping,
    ):
        add_commands(add)
    return parser


def _serve(add: AddCommand) -> None:
    command = add("serve", "serve:serve", _("start the dashboard"), json=False)
    flag(command, "--host", _("address to listen on"), default="127.0.0.1")
    flag(command, "--port", _("port to listen on"), type=int, default=8501)
    flag(
        command,
        "--proxy",
        _("visitors come through a proxy: ask editors to sign in"),
        action="store_true",
    )
    flag(command, "--base-path", _("serve under this path, behind a proxy"), metavar="PATH")


def _series(add: AddCommand) -> None:
    add("rivers", "analyses:rivers", _("list the rivers"))
    command = add("abundance", "analyses:abundance", _("yearly numbers, with their intervals"))
    river_flags(command)
    stages = ("adults", "spawners", "eggs", "parr", "smolts")
    flag(command, "--stage", _("life stage"), choices=stages, default="adults")
    command = add("update", "analyses:update", _("refit what is stale in a river, in order"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    command = add("ices", "data:ices", _("write tables 7 to 10 for ICES as .xlsx"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    output_flag(command)


def _limit(add: AddCommand) -> None:
    command = add("limit", "analyses:limit", _("conservation limit of a river or a file"))
    _pairs(command)
    flag(command, "--curve", "beverton-holt, ricker, deriso-schnute", default="beverton-holt")
    text = _("iid, or any of mixture or regime, stock-variance and ar1, joined by +")
    flag(command, "--error", text, default="iid")
    text = _("prior probability of the plausible ranges: 0.5, 0.8, 0.95 or uniform")
    flag(command, "--prior", text, default="0.8")
    flag(command, "--kappa-prior", _("another such probability, for kappa alone"))
    for name, text in (
        ("--measurement-error", _("allow for the uncertainty of the estimates")),
        ("--same-unit", _("stock and recruits share a unit: add S_MSY, U_MSY, S_max and S_gen")),
        ("--adopt", _("record this limit as the river's")),
    ):
        flag(command, name, text, action="store_true")

    command = add("sensitivity", "analyses:sensitivity", _("the limit under many models"))
    _pairs(command)
    flag(command, "--full", _("every combination, in place of the screening"), action="store_true")
    _scheduler(command)


def _pairs(command: argparse.ArgumentParser) -> None:
    text = _("a river, or a file of year, stock and recruits")
    flag(command, "source", text, metavar="RIVER_OR_FILE")
    for name, text in (
        ("alpha", _("plausible range of the slope at the origin")),
        ("kappa", _("plausible range of the greatest median recruitment")),
    ):
        flag(command, f"--{name}-range", text, type=float, nargs=2, metavar=("LO", "HI"))
    flag(command, "--regime-year", _("First spawning year of the present regime"), type=int)
    flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    text = _("recruitment is low under this share of its maximum")
    flag(command, "--threshold", text, type=float, default=0.5)
    refit_flag(command)
    reading_flags(command)


def _project(add: AddCommand) -> None:
    command = add("project", "analyses:project", _("adult returns under a scenario"))
    river_flags(command)
    text = _("share of the recent stocking, from 0 to 2; a number of fry where there is none")
    flag(command, "--stocking", text, type=float)
    text = _("share of a barrier's effect removed, from 0 to 1; without NAME, the main dam")
    flag(command, "--passage", text, action="append", metavar="[NAME=]X")
    text = _("share of the past decline in survival recovered, from 0 to 1")
    flag(command, "--survival", text, type=float)
    text = _("any other lever or assumption; “salar levers” lists them")
    flag(command, "--set", text, action="append", metavar="KEY=X")
    flag(
        command,
        "--solve",
        _("find how much of this lever keeps the risk under --risk"),
        metavar="KEY",
    )
    flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    flag(command, "--years", _("years to project"), type=int, default=20)
    flag(
        command,
        "--below",
        _("give the risk of fewer adults than this, in place of the river's limit"),
        type=float,
    )
    flag(command, "--save-as", _("save the scenario under this name"), metavar="NAME")
    command.add_argument("--note", default="", help=_("a note to save with it"))

    command = add("helps", "analyses:helps", _("rank a river's actions by the adults gained"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--set", _("an assumption or a price"), action="append", metavar="KEY=X")
    text = _("give the risk of fewer adults than this, in place of the river's limit")
    flag(command, "--below", text, type=float)

    command = add("levers", "analyses:levers", _("list the levers of a river's scenarios"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    command = add("status", "analyses:status", _("whether a river is above its conservation limit"))
    river_flags(command)
    _scheme_flag(command)
    text = _("fit the life cycle if need be, for the Loire plan's indicators")
    flag(command, "--indicators", text, action="store_true")
    command = add("ledger", "analyses:ledger", _("each year's run, removals, spawners and eggs"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--year", _("the year to work out step by step; the latest by default"), type=int)
    command = add(
        "hindcast", "analyses:hindcast", _("test the life cycle on years that it has not seen")
    )
    river_flags(command)
    flag(command, "--cuts", _("how many cut years to fit up to"), type=int, default=4)


def _forecast(add: AddCommand) -> None:
    command = add(
        "forecast", "analyses:forecast", _("the coming runs, and the catch that they allow")
    )
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--years", _("years to forecast, from 1 to 3"), type=int, default=3)
    flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    flag(
        command,
        "--catch-rate",
        _("share of the run that anglers catch, in place of today's"),
        type=float,
    )
    flag(command, "--quota", _("fish that may be killed, in place of the spare catch"), type=float)

    command = add("season", "analyses:season", _("where this season's run will end"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--on", _("use nothing dated after this day"), metavar="YYYY-MM-DD")
    flag(command, "--start", _("the first day of a new rule"), metavar="YYYY-MM-DD")
    flag(
        command, "--trigger-on", _("the day on which the trigger is checked"), metavar="YYYY-MM-DD"
    )
    flag(command, "--risk", _("accepted risk"), type=float, default=0.25)
    flag(command, "--quota", _("fish that may be killed in the season"), type=float)
    flag(command, "--warm", _("water over this many °C is warm"), type=float, default=20)


def _sharing(add: AddCommand) -> None:
    below = _("give the risk of fewer adults than this, in place of the river's limit")
    command = add("scenarios", "analyses:scenarios", _("list a river's saved scenarios"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(command, "--below", below, type=float)
    flag(command, "--delete", _("delete this one"), metavar="NAME")

    command = add("report", "data:report", _("write a report as .html, or its numbers as .xlsx"))
    flag(command, "river", _("the river's name"), metavar="RIVER")
    flag(
        command,
        "--scenario",
        _("a saved scenario to compare; may be repeated"),
        action="append",
        metavar="NAME",
    )
    flag(command, "--below", below, type=float)
    text = _("make it from the slides of the river's presentation")
    flag(command, "--presentation", text, action="store_true")
    _scheme_flag(command)
    output_flag(command)


def _rounds(add: AddCommand) -> None:
    command = add("round", "analyses:yearly_round", _("grade every river, and say what changed"))
    _round_flags(command)
    text = _("close the round in this person's name, and adopt its rules")
    flag(command, "--close", text, metavar="NAME")
    command = add("publish", "analyses:publish", _("write a round as a static site"))
    _round_flags(command)
    command.add_argument(
        "-o", "--output", required=True, metavar="FOLDER", help=_("where to write")
    )
    command = add("schemes", "analyses:schemes", _("list the compliance schemes"))
    flag(command, "--use", _("put this one in force"), metavar="NAME")


def _round_flags(command: argparse.ArgumentParser) -> None:
    _scheme_flag(command)
    flag(command, "--year", _("the last year that is graded; the latest by default"), type=int)
    flag(command, "--edition", _("of a closed round; its last by default"), type=int)
    flag(
        command,
        "--draft",
        _("use the latest data, even if the round is closed"),
        action="store_true",
    )


def _fit(add: AddCommand) -> None:
    command = add("fit", "analyses:fit", _("fit many rivers, here or on a cluster"))
    flag(command, "rivers", _("without any, every river"), nargs="*", metavar="RIVER")
    choices = ("limit", "life_cycle", "hindcast", "screening", "grid")
    flag(
        command,
        "--analysis",
        _("what to fit after the counts; may be repeated"),
        action="append",
        choices=choices,
        dest="analyses",
    )
    _scheduler(command)
    refit_flag(command)
    add(
        "worker",
        "serve:worker",
        _("keep the sampler loaded, so that other commands fit at once"),
        json=False,
    )


def _scheduler(command: argparse.ArgumentParser) -> None:
    flag(command, "--scheduler", _("fit on the Dask cluster at this address"), metavar="ADDRESS")


def _decide(add: AddCommand) -> None:
    command = add("decide", "analyses:decide", _("the option that nobody loses much by"))
    river_flags(command)
    flag(command, "--limit", _("A limit of your own, in adults"), type=float, metavar="ADULTS")
    flag(command, "--budget", _("the most to spend over today's management"), type=float)
    text = _("judge by the river's limit, or by one of the two in Brun's thesis")
    flag(command, "--definition", text, choices=("in_force", "fixed", "moving"), default="in_force")
    flag(
        command,
        "--option",
        _("a named scenario; may be repeated"),
        action="append",
        metavar="NAME:KEY=X;KEY=X",
    )
    flag(command, "--sweep", _("take this lever's values as the options"), metavar="KEY")
    flag(command, "--steps", _("options in the sweep"), type=int, default=11)
    flag(
        command,
        "--set",
        _("a lever or assumption under every option"),
        action="append",
        metavar="KEY=X",
    )
    flag(command, "--smoothness", _("Largest jump in satisfaction"), type=float, default=1.0)
    flag(
        command,
        "--check-assumptions",
        _("changes nothing: the choice is always checked"),
        action="store_true",
    )


def _ocean(add: AddCommand) -> None:
    command = add("ocean", "analyses:ocean", _("abundance and survival at sea, and catch options"))
    flag(
        command,
        "source",
        _("a stored stock, a file or folder, “our-rivers” or “simulated”"),
        metavar="NAME_OR_FILE",
    )
    flag(
        command,
        "--catch",
        _("Catch at sea (tonnes a year)"),
        type=float,
        nargs="+",
        dest="catches",
        metavar="T",
    )
    flag(
        command,
        "--home-catch",
        _("Share of the run killed at home"),
        type=float,
        nargs="+",
        dest="home_catches",
        metavar="SHARE",
    )
    flag(command, "--fishery", _("Fishery"), choices=("greenland", "faroes"))
    for name, text in (
        ("--mean-weight", _("Mean weight (kg)")),
        ("--origin-share", _("European fish at Greenland, or wild fish at the Faroes")),
        ("--sharing", _("This fishery's part of a shared total")),
        ("--young-share", _("Fish in their first winter, at the Faroes")),
        ("--mortality", _("multiply the natural mortality of the past by this")),
        ("--harvest", _("multiply the harvest rates of the past by this")),
    ):
        flag(command, name, text, type=float, metavar="X")
    flag(
        command,
        "--synchrony",
        _("How regions are linked"),
        choices=("shared", "correlated", "independent"),
    )
    flag(
        command,
        "--density-dependent",
        _("With density dependence"),
        action=argparse.BooleanOptionalAction,
    )
    flag(command, "--outlook", _("Future survival"), choices=("random_walk", "fitted"))
    flag(command, "--save-as", _("store the file under this name"), metavar="NAME")
    refit_flag(command)


def _scheme_flag(command: argparse.ArgumentParser) -> None:
    text = _("in place of the scheme in force: {names}, or a saved one", names=", ".join(SCHEMES))
    flag(command, "--scheme", text, metavar="NAME")
