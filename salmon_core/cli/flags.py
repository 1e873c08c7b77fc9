"""The flags that several commands share."""

import argparse
from collections.abc import Callable
from typing import Any

from salmon_core.language import _

AddCommand = Callable[..., argparse.ArgumentParser]


def flag(parser: argparse.ArgumentParser, name: str, text: str, **details: Any) -> None:
    if details.get("default") is not None:
        text = f"{text} [{details['default']}]"
    parser.add_argument(name, help=text.replace("%", "%%"), **details)


def river_flags(command: argparse.ArgumentParser) -> None:
    flag(command, "river", _("the river's name"), metavar="RIVER")
    refit_flag(command)


def refit_flag(command: argparse.ArgumentParser) -> None:
    flag(command, "--refit", _("ignore stored fits"), action="store_true")


def reading_flags(command: argparse.ArgumentParser) -> None:
    text = _("read our column NAME from the file's column HEADER; may be repeated")
    flag(command, "--column", text, action="append", metavar="NAME=HEADER")
    flag(command, "--decimal", _("the file's decimal mark"), choices=("point", "comma"))


def output_flag(command: argparse.ArgumentParser, required: bool = True) -> None:
    command.add_argument(
        "-o", "--output", required=required, metavar="FILE", help=_("where to write")
    )
