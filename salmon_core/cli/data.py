"""The commands that move data in and out."""

import shlex
import sys
from argparse import Namespace

from salmon_core import api
from salmon_core.abundance.answer import surveyed_river
from salmon_core.api.data import write_file, written
from salmon_core.cli.output import repeated, show
from salmon_core.common.checks import check_output, check_range
from salmon_core.dossier.ices import ices_workbook
from salmon_core.language import _, number, whole
from salmon_core.ocean import answer as ocean
from salmon_core.rivers.archives import CREDIT
from salmon_core.rivers.archives.download import archive_path, download_archive
from salmon_core.rivers.reading.cells.limits import MEGABYTE
from salmon_core.rivers.schema.catalogue import TABLES
from salmon_core.rivers.schema.spec import local_name
from salmon_core.rivers.writing import export as exports


def import_river(options: Namespace) -> None:
    result = api.import_river(
        options.path,
        options.river,
        dry_run=options.dry_run,
        replace=options.replace,
        table=options.table,
        stage=options.stage,
        folder=options.folder,
        columns=repeated("--column", options.column),
        decimal=options.decimal,
        where=repeated("--where", options.where),
        year_of=options.year_of,
        ignore=options.ignore or (),
        sheet=options.sheet or (),
        net=options.net,
    )
    changes = [{**x, "table": local_name(TABLES[x["table"]])} for x in result["changes"]]
    account = [
        {
            _("Column"): x["header"],
            _("In the file"): number(x["total"], 9),
            _("Stored"): number(x["stored"], 9),
            _("Left out"): number(x["left_out"], 9),
        }
        for x in result["account"]
    ]
    show(options, result, changes, account)


def mark(options: Namespace) -> None:
    finished = options.state == "finished"
    show(
        options,
        api.mark_season(options.river, options.year, finished=finished, series=options.series),
    )


def rename(options: Namespace) -> None:
    show(options, api.rename_river(options.river, options.name))


def delete(options: Namespace) -> None:
    result = api.delete_river(options.river, undo=options.undo)
    command = shlex.join(["salar", "delete", result["river"], "--undo"])
    notes = [] if options.undo else [_("To undo: {command}", command=command)]
    show(options, result if options.json else {**result, "notes": notes})


def export(options: Namespace) -> None:
    show(options, api.export_river(options.river, options.output, version=options.number))


def template(options: Namespace) -> None:
    if options.ocean:
        content = ocean.template(ices=options.ocean == "ices")
    else:
        content = (
            exports.example_workbook() if options.example else exports.template(options.design)
        )
    show(options, write_file(options.output, content))


def ices(options: Namespace) -> None:
    check_output(options.output)
    show(options, write_file(options.output, ices_workbook(surveyed_river(options.river))))


def download(options: Namespace) -> None:
    check_range("--timeout", options.timeout, 0.001, 86_400)
    target = check_output(options.output or archive_path())
    shown = -1

    def progress(done: int, total: int | None) -> None:
        nonlocal shown
        if done // (10 * MEGABYTE) > shown:
            shown = done // (10 * MEGABYTE)
            print(_("{size} MB downloaded…", size=whole(done / MEGABYTE)), file=sys.stderr)

    download_archive(target, progress, options.timeout)
    command = f"salar import {target} --river Scorff"
    notes = [
        _("Source: {source}.", source=CREDIT),
        _("Next: {command}", command=command),
    ]
    show(options, {**written(target), "credit": CREDIT, "notes": notes})


def versions(options: Namespace) -> None:
    if options.restore is not None:
        api.restore_version(options.river, options.restore)
    result = api.versions(options.river)
    show(options, result, result["versions"])


def backup(options: Namespace) -> None:
    show(options, api.backup(options.output))


def restore(options: Namespace) -> None:
    show(options, api.restore(options.path))


def report(options: Namespace) -> None:
    show(
        options,
        api.report(
            options.river,
            options.output,
            scenarios=options.scenario or (),
            below=options.below,
            presentation=options.presentation,
            scheme=options.scheme,
        ),
    )
