"""The commands that answer a question about a river."""

from argparse import Namespace

from salmon_core import api
from salmon_core.cli.output import assignments, named_numbers, progress_printer, show
from salmon_core.fitting.progress import reporting_to


def rivers(options: Namespace) -> None:
    result = api.rivers()
    rows = [{**river, "last_year": str(river["last_year"] or "")} for river in result["rivers"]]
    show(options, result, rows)


def abundance(options: Namespace) -> None:
    with reporting_to(progress_printer()):
        result = api.abundance(options.river, options.stage, refit=options.refit)
    rows = [
        {name: row[name] for name in row if name != "source"} for row in map(dict, result["rows"])
    ]
    show(options, result, rows)


def limit(options: Namespace) -> None:
    with reporting_to(progress_printer()):
        result = api.conservation_limit(
            options.source,
            curve=options.curve,
            error=options.error,
            prior=options.prior,
            alpha_range=options.alpha_range,
            kappa_range=options.kappa_range,
            risk=options.risk,
            threshold=options.threshold,
            refit=options.refit,
            columns=assignments("--column", options.column),
            decimal=options.decimal,
        )
    parameters = [{"parameter": name, **summary} for name, summary in result["parameters"].items()]
    show(options, result, parameters)


def project(options: Namespace) -> None:
    with reporting_to(progress_printer()):
        result = api.project(
            options.river,
            stocking=options.stocking,
            passage=named_numbers("--passage", options.passage),
            survival=options.survival,
            years=options.years,
            below=options.below,
            refit=options.refit,
        )
    show(options, result, result["years"])
