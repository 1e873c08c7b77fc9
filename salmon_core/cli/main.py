"""Parsing the command line and reporting errors. Heavy imports wait until a command runs."""

import argparse
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from salmon_core.cli.parser import build_parser
from salmon_core.common.errors import InputError, SalarError, file_error_message
from salmon_core.fitting.jobs.progress import Report, Stage, reporting_to
from salmon_core.language import LANGUAGES, system_language, using_language


def run() -> None:
    """The program. Its imports make a million objects, which the collector would keep walking."""
    gc.set_threshold(200_000, 10, 100)
    status = main()
    gc.freeze()
    sys.exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    early = argparse.ArgumentParser("salar", add_help=False, allow_abbrev=False)
    early.add_argument("--lang", choices=LANGUAGES, default=system_language())
    chosen, rest = early.parse_known_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # old consoles lack ² and α
    with using_language(chosen.lang), reporting_to(_progress_printer()):
        options = build_parser().parse_args(rest)
        module, function = options.handler.split(":")
        try:
            return (
                getattr(importlib.import_module(f"salmon_core.cli.{module}"), function)(options)
                or 0
            )
        except SalarError as error:
            print(error, file=sys.stderr)
            return 2 if isinstance(error, InputError) else 1
        except KeyboardInterrupt:
            return 130
        except BrokenPipeError:  # piped into `head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        except OSError as error:  # a full disk, a missing folder, a file that is not ours
            print(file_error_message(error), file=sys.stderr)
            return 1


def _progress_printer() -> Report:
    last = ""

    def report(stage: Stage, detail: str = "") -> None:
        nonlocal last
        text = f"{stage.label}… {detail}".strip()
        if text != last:
            print(last := text, file=sys.stderr, flush=True)

    return report
