"""What coded values are called on screen."""

from collections.abc import Mapping

from salmon_core.language import N_, _

STAGES = {
    "adults": N_("Adults"),
    "spawners": N_("Spawners"),
    "eggs": N_("Eggs"),
    "parr": N_("Parr"),
    "smolts": N_("Smolts"),
}
STAGE_AXES = {
    "adults": N_("Returning adults (fish)"),
    "spawners": N_("Spawners (fish)"),
    "eggs": N_("Egg deposition (eggs)"),
    "parr": N_("0+ parr in autumn (fish)"),
    "smolts": N_("Smolts going to sea (fish)"),
}
GROUPS = {"all": N_("All"), "1SW": N_("One sea winter"), "MSW": N_("Several sea winters")}
CLASSES = {**GROUPS, "small": N_("Under 3 kg"), "medium": N_("3 to 7 kg"), "large": N_("Over 7 kg")}
UNITS = {
    "eggs_per_m2": N_("eggs per m²"),
    "parr_per_m2": N_("parr per m²"),
    "smolts_per_m2": N_("smolts per m²"),
    "eggs": N_("eggs"),
    "adults": N_("adults"),
    "spawners": N_("spawners"),
    "parr": N_("parr"),
    "smolts": N_("smolts"),
    "female_kg": N_("kg of females"),
    "other": N_("units of the data"),
}
_AGREEING_UNITS = {
    "eggs": N_("{count:egg|eggs}"),
    "adults": N_("{count:adult|adults}"),
    "spawners": N_("{count:spawner|spawners}"),
    "parr": N_("{count:parr|parr}"),
    "smolts": N_("{count:smolt|smolts}"),
}
BASES = {
    "fitted": N_("Fitted here"),
    "on_file": N_("As published or imported"),
    "rebuilt": N_("Rebuilt from quantiles"),
    "no_interval": N_("No interval given"),
    "from_catch": N_("From the rod catch"),
    "from_counter": N_("From the counter"),
    "from_spawners": N_("From a count of spawners"),
    "from_redds": N_("From redds"),
    "from_estimate": N_("From an estimate of the run or the spawners"),
}
LIMIT_BASES = {
    "adopted": N_("adopted in Salar"),
    "official": N_("official"),
    "fitted": N_("fitted here"),
    "published": N_("from its study"),
    "transported": N_("provisional"),
}
CURVES = {
    "beverton-holt": N_("Beverton-Holt"),
    "ricker": N_("Ricker"),
    "deriso-schnute": N_("Deriso-Schnute"),
}
ERRORS = {
    "iid": N_("independent years"),
    "mixture": N_("random regimes"),
    "regime": N_("known regimes"),
    "stock-variance": N_("spread follows stock"),
    "ar1": N_("autocorrelation"),
}
PRIORS = {
    "0.5": N_("Weak (50%)"),
    "0.8": N_("Moderate (80%)"),
    "0.95": N_("Strong (95%)"),
    "uniform": N_("Flat"),
}
PARAMETERS = {
    "alpha": N_("α: recruits per unit of stock, at low stock"),
    "kappa": N_("κ: greatest median recruitment"),
    "sigma": N_("σ: variation between years, on the log scale"),
    "gamma": N_("γ: shape, from Beverton-Holt (−1) to Ricker (0)"),
    "b": N_("b: how the variation grows with the stock"),
    "lambda": N_("λ: recruitment in the poor or former regime, relative to the other"),
    "p": N_("p: share of years in the poor regime"),
    "rho": N_("ρ: correlation from one year to the next"),
    "S_MSY": N_("S_MSY: the stock with the largest surplus"),
    "U_MSY": N_("U_MSY: the share that can be caught at that stock"),
    "S_gen": N_("S_gen: the stock that reaches S_MSY in one generation"),
    "S_max": N_("S_max: the stock with the most recruits"),
}
ORIGINS = {"all": N_("All"), "wild": N_("Born in the river"), "stocked": N_("Stocked")}
_PLACES = (
    N_("England and Wales"), N_("Scotland"), N_("Eastern Scotland"), N_("Western Scotland"),
    N_("Ireland"), N_("Northern Ireland (Foyle)"), N_("Northern Ireland (Fisheries Board)"),
    N_("Iceland"), N_("South-west Iceland"),
)  # fmt: skip
COLUMNS = {
    "run": N_("Run"),
    "broodstock": N_("Broodstock"),
    "spawners": N_("Spawners"),
    "eggs": N_("Eggs"),
    "reaching": N_("Adults that reach it"),
    "spawning": N_("Spawners"),
    "tonnes": N_("Tonnes"),
    "home_catch": N_("Share of the run killed at home"),
    "note": N_("Note"),
    "p_all": N_("All together"),
    "adults": N_("Adults"),
    "median_returns": N_("Adults in a typical year"),
    "judged_mean": N_("Mean of the years judged"),
    "wild_share": N_("Wild share"),
    "p_below_limit": N_("Risk under the limit"),
    "worst_regret": N_("Most that anyone gives up"),
    "tied": N_("Best compromise, or tied"),
    "best_for_someone": N_("Best for someone"),
    "on_file": N_("Published or imported"),
    "caught": N_("Fish caught"),
    "p_positive": N_("Chance of a gain"),
    "risk_removed": N_("Risk removed"),
    "cost": N_("Total cost"),
    "killed": N_("Fish killed"),
    "flow": N_("Flow (m³/s)"),
    "data_version": N_("Data version"),
    "version": N_("Version"),
    "created": N_("Date (UTC)"),
    "change": N_("Change"),
    "table": N_("Table"),
    "rows": N_("Rows read"),
    "added": N_("Added"),
    "changed": N_("Changed"),
    "removed": N_("Removed"),
    "zone": N_("Zone"),
    "origin": N_("Origin"),
    "observed": N_("Observed"),
    "naive": N_("The same as the last five years"),
    "key": N_("Key"),
    "title": N_("Lever"),
    "range": N_("Range"),
    "model": N_("Model"),
    "conservation_limit": N_("Candidate limit"),
    "limit_basis": N_("Limit"),
    "attainment": N_("Share of the limit"),
    "p_above": N_("Chance of reaching the limit"),
    "outside_observed": N_("Outside the observed stocks"),
    "lowest_risk": N_("Lowest risk"),
    "unreliable_years": N_("Influential years"),
    "weight": N_("Weight"),
    "plausible": N_("Plausible"),
    "converged": N_("Converged"),
    "name": N_("Name"),
    "last_year": N_("Last year"),
    "year": N_("Year"),
    "group": N_("Sea age"),
    "q025": N_("2.5%"),
    "q25": N_("25%"),
    "median": N_("Median"),
    "q75": N_("75%"),
    "q975": N_("97.5%"),
    "basis": N_("Basis"),
    "surveyed": N_("Surveyed"),
    "source": N_("Source"),
    "parameter": N_("Parameter"),
    "stock": N_("Stock"),
    "recruits": N_("Recruits"),
    "p_met": N_("Chance of reaching the candidate"),
    "p_below": N_("Risk"),
    "cut": N_("Fitted to"),
    "p_few": N_("Chance of under 20 adults"),
}


def label(labels: Mapping[str, str], code: str) -> str:
    return _(labels[code]) if code in labels else code


def unit_after(count: str, unit: str) -> str:
    """The unit, in agreement with the number that is shown before it."""
    return _(_AGREEING_UNITS[unit], count=count) if unit in _AGREEING_UNITS else label(UNITS, unit)


def translated(labels: Mapping[str, str]) -> dict[str, str]:
    return {code: _(text) for code, text in labels.items()}


def place_name(name: str) -> str:
    """The thesis's regions are translated. A user's own keep their names."""
    return _(name) if name in _PLACES else name
