"""Printing results and progress, and reading NAME=VALUE flags."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from salmon_core.common.errors import InputError
from salmon_core.language import _
from salmon_core.language.tables import written


def show(options: Namespace, result: Mapping[str, Any], *tables: Sequence[Any]) -> None:
    """The whole result as JSON, or its sentences and tables for a person."""
    for warning in result.get("warnings", ()):
        print(_("Warning: {warning}", warning=warning), file=sys.stderr)
    if options.json:
        print(json.dumps(result, allow_nan=False))
        return
    figures = (
        _("{title}: {value}", title=x, value=y) for x, y in result.get("figures", {}).items()
    )
    blocks = ["\n".join([result.get("answer", ""), *result.get("labels", ())]), "\n".join(figures)]
    if "figures" in result:
        tables = (*result["tables"].values(), *tables)
    blocks += [written(pd.DataFrame(rows)).to_string(index=False) for rows in tables if rows]
    blocks.append("\n".join(result.get("notes", ())))
    print("\n\n".join(filter(None, blocks)))


def repeated(flag: str, texts: Iterable[str] | None) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for text in texts or ():
        name, equals, value = text.partition("=")
        if not equals:
            raise InputError(_("Write {flag} NAME=VALUE, not “{text}”.", flag=flag, text=text))
        found.setdefault(name.strip(), []).append(value.strip())
    return found


def named_numbers(flag: str, texts: Iterable[str] | None) -> dict[str, float]:
    """From `NAME=0.5`, or from `0.5` alone, whose name is empty."""
    found = {}
    for text in texts or ():
        name, _equals, value = text.rpartition("=")
        try:
            found[name.strip()] = float(value.replace(",", "."))
        except ValueError:
            raise InputError(
                _("{flag} needs a number, not “{text}”.", flag=flag, text=text)
            ) from None
    return found
