"""The commands that answer a question about a river."""

import math
from argparse import Namespace
from typing import Any

from salmon_core import api
from salmon_core.api.result import CostEntry
from salmon_core.cli.output import named_numbers, repeated, show
from salmon_core.language import _, number, percent, whole

_YEARS_SHOWN = 6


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
    result = api.abundance(options.river, options.stage, refit=options.refit)
    rows = [
        {name: row[name] for name in row if name != "source"} for row in map(dict, result["rows"])
    ]
    show(options, result, rows)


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
    result = api.sensitivity(options.source, **_pair_options(options, "full", "scheduler"))
    show(options, result, result["models"])


def _pair_options(options: Namespace, *names: str) -> dict[str, Any]:
    shared = ("alpha_range", "kappa_range", "regime_year", "risk", "threshold", "refit", "decimal")
    chosen = {name: getattr(options, name) for name in (*shared, *names)}
    return chosen | {"columns": repeated("--column", options.column)}


def forecast(options: Namespace) -> None:
    from salmon_core.forecast.wording import RULES  # no other command loads the forecast

    chosen = {name: getattr(options, name) for name in ("risk", "catch_rate", "quota")}
    result = api.forecast(options.river, options.years, **chosen)
    years = [
        {name: x for name, x in row.items() if name != "by_age" and x is not None}
        for row in result["years"]
    ]
    rules = [{**rule, "name": _(RULES[rule["name"]])} for rule in result["rules"]]
    show(options, result, years, rules)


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
    hidden = () if result["median_catch"] else ("caught",)
    show(
        options,
        result,
        [{x: y for x, y in row.items() if x not in hidden} for row in result["years"]],
    )


def helps(options: Namespace) -> None:
    given = named_numbers("--set", options.set)
    result = api.what_helps(options.river, levers=given, below=options.below)
    rows = [
        {
            "name": row["name"],
            "adults_gained": gain["adults"],
            "q025": gain["paired"]["q025"],
            "q975": gain["paired"]["q975"],
            "p_positive": gain["p_positive"],
            "risk_removed": percent(gain["risk_removed"]),
            **_cost(row["cost"]),
        }
        for row in result["actions"]
        if (gain := row["difference"])
    ]
    show(options, result, rows)


def _cost(cost: CostEntry | None) -> dict[str, float | str]:
    each = (cost and cost["per_extra_wild_adult"]) or math.nan
    total = cost and f"{'≥ ' * bool(cost['unpriced'])}{number(cost['total'])}"
    return {"cost": total, "cost_per_wild_adult": each} if total else {}


def decide(options: Namespace) -> None:
    scenarios = {
        name: named_numbers("--option", filter(None, settings.split(";")))
        for name, _colon, settings in (text.partition(":") for text in options.option or ())
    }
    names = ("limit", "definition", "sweep", "steps", "smoothness", "check_assumptions", "refit")
    chosen = {name: getattr(options, name) for name in names}
    result = api.decide(
        options.river, options=scenarios, levers=named_numbers("--set", options.set), **chosen
    )
    rows = [
        {
            "name": row["name"],
            "median_returns": row["median_returns"],
            "judged_mean": row["adults"]["median"],
            "wild_share": row["wild_share"]["median"],
        }
        | {
            "p_below_limit": row["p_below_limit"],
            "worst_regret": row["worst_regret"],
            "tied": row["tied"],
            **_cost(row["cost"]),
        }
        for row in sorted(result["actions"], key=lambda row: row["rank"])
    ]
    show(options, result, rows)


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
    result = api.status(
        options.river, scheme=options.scheme, refit=options.refit, indicators=options.indicators
    )
    rows = [
        {
            "year": row["year"],
            "attainment": percent(row["attainment"]["median"]),
            "p_above": row["p_above"],
        }
        for row in result["years"][-_YEARS_SHOWN:]
    ]
    show(options, result, rows)


def ledger(options: Namespace) -> None:
    from salmon_core.api.ledgers import ledgered, river_sums
    from salmon_core.status.sums.wording import steps_table

    result = ledgered(found := river_sums(options.river, options.year))
    names = ("run", "killed", "broodstock", "spawners", "eggs")
    years: list[Any] = result["years"]
    rows = [
        {"year": x["year"], **{name: whole(x[name]["median"]) for name in names}} for x in years
    ]
    show(options, result, rows, steps_table(found).to_dict("records"))


def hindcast(options: Namespace) -> None:
    result = api.hindcast(options.river, refit=options.refit)
    show(options, result, result["years"])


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
    result["warnings"] += left["warnings"] if left else []
    rows = [
        {
            "name": row["name"],
            "created": row["created"],
            "data_version": row["data_version"],
            "adults": row["median_returns"],
            **_cost(row["cost"]),
        }
        for row in result["scenarios"]
    ]
    show(options, {"answer": _("Saved scenarios: {count}.", count=len(rows)), **result}, rows)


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
