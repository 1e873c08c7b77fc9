"""The commands that answer a question about a river."""

from argparse import Namespace
from typing import Any

from salmon_core import api
from salmon_core.cli.output import named_numbers, repeated, show
from salmon_core.common.errors import InputError
from salmon_core.language import _


def rivers(options: Namespace) -> None:
    result = api.rivers()
    rows = [
        {
            "name": river["name"],
            "source": river["source"],
            "last_year": str(river["last_year"] or ""),
            "data_version": river["data_version"],
            "limit_basis": river["limit_in_force"]["basis"] if river["limit_in_force"] else "",
        }
        for river in result["rivers"]
    ]
    show(options, result, rows)


def abundance(options: Namespace) -> None:
    show(options, api.abundance(options.river, options.stage, refit=options.refit))


def update(options: Namespace) -> None:
    show(options, api.update(options.river))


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
    show(options, api.sensitivity(options.source, **_pair_options(options, "full", "scheduler")))


def _pair_options(options: Namespace, *names: str) -> dict[str, Any]:
    shared = ("alpha_range", "kappa_range", "regime_year", "risk", "threshold", "refit", "decimal")
    chosen = {name: getattr(options, name) for name in (*shared, *names)}
    return chosen | {"columns": repeated("--column", options.column)}


def forecast(options: Namespace) -> None:
    chosen = {name: getattr(options, name) for name in ("risk", "catch_rate", "quota")}
    show(options, api.forecast(options.river, options.years, **chosen))


def season(options: Namespace) -> None:
    chosen = {x: getattr(options, x) for x in ("start", "trigger_on", "risk", "quota", "warm")}
    show(options, api.season(options.river, options.on, **chosen))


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
        save_as=options.save_as,
        note=options.note,
        refit=options.refit,
    )
    show(options, result)


def helps(options: Namespace) -> None:
    given = named_numbers("--set", options.set)
    show(options, api.what_helps(options.river, levers=given, below=options.below))


def decide(options: Namespace) -> None:
    scenarios = {
        name: named_numbers("--option", filter(None, settings.split(";")))
        for name, _colon, settings in (text.partition(":") for text in options.option or ())
    }
    names = ("limit", "definition", "sweep", "steps", "smoothness", "check_assumptions", "refit")
    chosen = {name: getattr(options, name) for name in (*names, "budget")}
    result = api.decide(
        options.river, options=scenarios, levers=named_numbers("--set", options.set), **chosen
    )
    show(options, result)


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
    chosen = {name: getattr(options, name) for name in ("scheme", "refit", "indicators")}
    show(options, api.status(options.river, **chosen))


def yearly_round(options: Namespace) -> None:
    if options.close is None:
        show(options, api.round(**_round_asked(options)))
    elif options.edition is not None:
        raise InputError(_("Closing makes the next edition, so it takes no --edition."))
    else:
        show(options, api.close_round(options.close, scheme=options.scheme, year=options.year))


def publish(options: Namespace) -> None:
    show(options, api.publish(options.output, **_round_asked(options)))


def schemes(options: Namespace) -> None:
    show(options, api.schemes(use=options.use))


def _round_asked(options: Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("scheme", "year", "edition", "draft")}


def ledger(options: Namespace) -> None:
    show(options, api.ledger(options.river, year=options.year))


def hindcast(options: Namespace) -> None:
    show(options, api.hindcast(options.river, refit=options.refit, cuts=options.cuts))


def ocean(options: Namespace) -> None:
    names = (
        "catches", "fishery", "mean_weight", "origin_share", "sharing", "young_share", "synchrony",
        "density_dependent", "outlook", "mortality", "harvest", "home_catches", "save_as", "refit",
    )  # fmt: skip
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    result = api.ocean(options.source, **given)
    options_of: dict[str, list[Any]] = {
        "tonnes": result["catch_options"],
        "home_catch": result["home_options"],
    }
    tables = [
        [
            {unit: row[unit], "year": row["year"], "p_all": row["p_all"], **row["p_regions"]}
            for row in rows
            if row["p_regions"]
        ]
        for unit, rows in options_of.items()
    ]
    show(options, result, *tables)


def scenarios(options: Namespace) -> None:
    left = api.delete_scenario(options.river, options.delete) if options.delete else None
    result = api.scenarios(options.river, below=options.below)
    result["warnings"] = [
        *dict.fromkeys([*result["warnings"], *(left["warnings"] if left else ())])
    ]
    show(options, result)


def fit(options: Namespace) -> int:
    result = api.fit(
        options.rivers, analyses=options.analyses, scheduler=options.scheduler, refit=options.refit
    )
    rows = [
        {"name": row["river"], "model": row["step"], "converged": row["converged"]}
        for row in result["fits"]
    ]
    show(options, result, rows)
    return 1 if any(row["error"] for row in result["fits"]) else 0
