"""The commands that answer a question about a river."""

from argparse import Namespace
from typing import Any

from salmon_core import api
from salmon_core.cli.output import assignments, named_numbers, show
from salmon_core.locale import _


def rivers(options: Namespace) -> None:
    result = api.rivers()
    rows = [{**river, "last_year": str(river["last_year"] or "")} for river in result["rivers"]]
    show(options, result, rows)


def abundance(options: Namespace) -> None:
    result = api.abundance(options.river, options.stage, refit=options.refit)
    rows = [
        {name: row[name] for name in row if name != "source"} for row in map(dict, result["rows"])
    ]
    show(options, result, rows)


def limit(options: Namespace) -> None:
    names = ("curve", "error", "prior", "kappa_prior", "measurement_error", "same_unit", "adopt")
    result = api.conservation_limit(options.source, **_pair_options(options, *names))
    parameters = [{"parameter": name, **summary} for name, summary in result["parameters"].items()]
    bases = {"median": _("Median recruitment"), "mean": _("Mean recruitment")}
    points = [
        {"parameter": name, "basis": bases[basis], **summary}
        for basis, found in (result["reference_points"] or {}).items()
        for name, summary in found.items()
    ]
    show(options, result, parameters, points)


def sensitivity(options: Namespace) -> None:
    result = api.sensitivity(options.source, **_pair_options(options, "full"))
    show(options, result, result["models"])


def _pair_options(options: Namespace, *names: str) -> dict[str, Any]:
    shared = ("alpha_range", "kappa_range", "regime_year", "risk", "threshold", "refit", "decimal")
    chosen = {name: getattr(options, name) for name in (*shared, *names)}
    return chosen | {"columns": assignments("--column", options.column)}


def project(options: Namespace) -> None:
    result = api.project(
        options.river,
        stocking=options.stocking,
        passage=named_numbers("--passage", options.passage),
        survival=options.survival,
        levers=named_numbers("--set", options.set),
        solve=options.solve,
        risk=options.risk,
        years=options.years,
        below=options.below,
        refit=options.refit,
    )
    show(options, result, result["years"])


def levers(options: Namespace) -> None:
    result = api.levers(options.river)
    rows = [
        {
            "key": lever["key"],
            "title": lever["title"],
            "range": f"{lever['low']:.10g} – {lever['high']:.10g}",
        }
        for lever in result["levers"]
    ]
    show(options, result, rows)


def status(options: Namespace) -> None:
    show(options, api.status(options.river, refit=options.refit))


def hindcast(options: Namespace) -> None:
    result = api.hindcast(options.river, refit=options.refit)
    show(options, result, result["years"])
