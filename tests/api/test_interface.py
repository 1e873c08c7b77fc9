"""The public surface may grow. Nothing in `released_interface.json` may leave it or change."""

import inspect
import json
from pathlib import Path
from typing import get_args, get_type_hints, is_typeddict

from salmon_core import api
from salmon_core.cli.parser import build_parser
from salmon_core.common.paths import dashboard_root
from salmon_core.workflow.analyses import FITTED

RELEASED = json.loads(Path(__file__).with_name("released_interface.json").read_text())

# Defaults that gave a wrong result. Every call that worked with them still does.
CORRECTED = {"below=500": "below=None"}
# With no scheme put in force, None gives the default one.
CORRECTED |= {"scheme='default'": "scheme=None"}


def keys_of(kind, prefix=""):
    if not is_typeddict(kind):
        return [key for part in get_args(kind) for key in keys_of(part, prefix)]
    return [
        key
        for name, part in get_type_hints(kind).items()
        for key in (prefix + name, *keys_of(part, f"{prefix}{name}."))
    ]


def commands():
    return next(x for x in build_parser()._actions if x.metavar == "COMMAND").choices


def surface():
    found = {}
    for name, command in commands().items():
        found[f"salar {name}"] = [flag for x in command._actions for flag in x.option_strings]
    for name in api.__all__:
        if inspect.isfunction(function := getattr(api, name)):
            arguments = inspect.signature(function).parameters.values()
            found[f"{name}()"] = [
                (f"{at}:" if x.kind is not x.KEYWORD_ONLY else "")
                + str(x.replace(annotation=x.empty))
                for at, x in enumerate(arguments)
            ]
            found[f"{name} ->"] = keys_of(get_type_hints(function)["return"])
    return found


def test_nothing_released_is_missing():
    present = surface()
    for name, parts in RELEASED.items():
        assert {CORRECTED.get(x, x) for x in parts.split(" | ") if x} <= set(present[name]), name


def test_the_docs_list_every_command_and_function():
    page = (dashboard_root() / "docs" / "interface.md").read_text()
    assert [name for name in (*api.__all__, *commands()) if f"`{name}" not in page] == []


def test_the_fit_command_offers_every_analysis_that_can_be_fitted():
    # The parser keeps its own list, since importing the analyses would slow every command.
    assert next(x for x in commands()["fit"]._actions if x.dest == "analyses").choices == FITTED
