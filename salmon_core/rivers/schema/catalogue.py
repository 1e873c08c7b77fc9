"""Every table a river can hold. A change here needs a migration in `store/migrations/`."""

from dataclasses import replace

from salmon_core.language import N_
from salmon_core.rivers.schema.dated import DATED, SEASONS
from salmon_core.rivers.schema.field_tables import (
    CALIBRATION,
    COUNTS,
    COVARIATES,
    ELECTROFISHING,
    FISHERY,
    OVERLAPS,
    REDDS,
    TRAPPING,
)
from salmon_core.rivers.schema.spec import Column, Kind, Table
from salmon_core.rivers.schema.vocabulary import (
    CLASS,
    FROM_YEAR,
    GROUP,
    NOTE,
    ORIGIN,
    SEA_AGES,
    SEX,
    SOURCE,
    STAGE,
    STAGES,
    YEAR,
    ZONE,
    flag,
    ranged_share,
)

# One line a column reads better than the formatter's layout.
# fmt: off

SETTINGS = Table(
    "settings", "réglages", N_("The river's source, warnings and constants."),
    (
        Column("setting", "réglage", Kind.TEXT, required=True),
        Column("value", "valeur", Kind.TEXT),
        NOTE,
    ),
    key=("setting",), headers=("value",),
)

ESTIMATES = Table(
    "estimates", "estimations",
    N_("Yearly numbers of adults, spawners, eggs, parr or smolts, with their intervals."),
    (
        YEAR, STAGE, GROUP, SEX, ORIGIN, ZONE,
        Column("median", "médiane", Kind.AMOUNT,
               aliases=("estimate", "estimation", "q50", "q0.5", "50%"),
               weak_aliases=("value", "valeur", "number", "nombre", "effectif")),
        Column("lower", "borne inférieure", Kind.AMOUNT, aliases=("q025", "q0.025", "2.5%"),
               weak_aliases=("q05", "q0.05", "5%")),
        Column("upper", "borne supérieure", Kind.AMOUNT, aliases=("q975", "q0.975", "97.5%"),
               weak_aliases=("q95", "q0.95", "95%")),
        Column("level", "niveau", Kind.SHARE),
        Column("q25", "q25", Kind.AMOUNT, aliases=("q0.25", "25%")),
        Column("q75", "q75", Kind.AMOUNT, aliases=("q0.75", "75%")),
        flag("surveyed", "échantillonné", default="yes"),
        SOURCE,
    ),
    key=("stage", "group", "sex", "origin", "zone", "year"), headers=("median",),
)

DRAWS = Table(
    "draws", "tirages", N_("Posterior draws of yearly numbers, one row for each draw and year."),
    (
        YEAR, STAGE, GROUP, ORIGIN,
        Column("draw", "tirage", Kind.COUNT, required=True, aliases=("iteration",)),
        Column("value", "valeur", Kind.AMOUNT, required=True),
    ),
    key=("stage", "group", "origin", "year", "draw"),
)

_STOCK_UNITS = {
    "eggs_per_m2": ("œufs par m²",), "eggs": ("œufs",), "spawners": ("géniteurs",),
    "other": ("autre",),
}

STOCK_RECRUITMENT = Table(
    "stock_recruitment", "stock_recrutement",
    N_("Each spawning year's stock and the recruits that it produced."),
    (
        replace(YEAR, aliases=(*YEAR.aliases[:2], "brood year", "broodyear", "spawning year",
                               "année de ponte", "année de reproduction", "année de frai"),
                weak_aliases=("cohort", "cohorte", "brood", "by")),
        Column("stock", "stock", Kind.AMOUNT,
               aliases=("spawners", "spawning stock", "géniteurs", "reproducteurs", "ssb", "s"),
               weak_aliases=(*STAGES["spawners"], "eggs", *STAGES["eggs"])),
        Column("recruits", "recrues", Kind.AMOUNT,
               aliases=("recruitment", "recrutement", "rec", "r"),
               weak_aliases=("parr", "smolts", *STAGES["parr"], *STAGES["smolts"],
                             "returns", "retours")),
        Column("stock_log_sd", "écart-type log stock", Kind.AMOUNT, aliases=("eggs log sd",)),
        Column("recruits_log_sd", "écart-type log recrues", Kind.AMOUNT, aliases=("parr log sd",)),
        Column("stock_se", "erreur-type stock", Kind.AMOUNT,
               aliases=("stock sd", "spawners se", "spawners sd", "se stock")),
        Column("recruits_se", "erreur-type recrues", Kind.AMOUNT,
               aliases=("recruits sd", "se recruits")),
        Column("stock_unit", "unité du stock", Kind.CHOICE, default="other",
               choices=_STOCK_UNITS),
        Column("recruits_unit", "unité des recrues", Kind.CHOICE, default="other",
               choices={"parr_per_m2": ("tacons par m²",), "smolts_per_m2": ("smolts par m²",),
                        "adults": ("adultes",), "other": ("autre",)}),
    ),
    key=("year",), headers=("stock", "recruits"),
)

HABITAT = Table(
    "habitat", "habitat",
    N_("Riffle-equivalent area, from a given year on. No zone: the whole river."),
    (
        FROM_YEAR, ZONE,
        Column("area_m2", "surface_m2", Kind.AMOUNT, required=True, aliases=("area", "surface")),
        Column("riffle_m2", "radiers_m2", Kind.AMOUNT),
        Column("run_m2", "plats_m2", Kind.AMOUNT),
        flag("accessible", "accessible", default="yes"),
        NOTE,
    ),
    key=("zone", "year"),
)

FECUNDITY = Table(
    "fecundity", "fécondité", N_("Eggs per female and share of females, by sea age."),
    (
        replace(GROUP, required=True, default=""),
        Column("eggs_per_female", "œufs par femelle", Kind.AMOUNT, required=True,
               aliases=("fecundity", "fécondité")),
        Column("female_share", "part de femelles", Kind.SHARE,
               aliases=("proportion de femelles", "females", "femelles")),
        NOTE,
    ),
    key=("group",),
)

LIMITS = Table(
    "limits", "limites",
    N_("The official conservation limit, in one of four units, from a given year on."),
    (
        FROM_YEAR,
        Column("limit_eggs", "limite en œufs", Kind.AMOUNT,
               aliases=("limit", "limite", "conservation limit", "limite de conservation")),
        Column("limit_eggs_per_m2", "limite en œufs par m2", Kind.AMOUNT),
        Column("limit_spawners", "limite en géniteurs", Kind.AMOUNT,
               aliases=("limit in spawners", "limit in fish", "limite en poissons")),
        Column("limit_female_kg", "limite en kg de femelles", Kind.AMOUNT,
               aliases=("limit kg females", "limit in kg of females")),
        Column("limit_low", "limite basse", Kind.AMOUNT),
        Column("limit_high", "limite haute", Kind.AMOUNT),
        Column("per_m2_of", "par m2 de", Kind.CHOICE, default="habitat",
               choices={"habitat": ("habitat",), "wetted_area": ("surface mouillée",)}),
        NOTE,
    ),
    key=("year",),
)
LIMIT_UNITS = ("eggs", "eggs_per_m2", "spawners", "female_kg")  # each has its column, limit_UNIT

ASSUMED_SHARES = {
    "catch_rate": ("taux de capture",),
    "counter_efficiency": ("efficacité du compteur",),
    "spawners_seen": ("part des géniteurs vus",),
    "declared_share": ("taux de déclaration",),
    "caught_below_counter": ("part prise en aval du compteur",),
    "release_deaths": ("mortalité après remise à l'eau",),
    "female_share": ("part de femelles",),
    "todays_catch_rate": ("taux de capture actuel",),
    "todays_release": ("remise à l'eau actuelle",),
}
MAY_BE_ZERO = ("release_deaths", "caught_below_counter", "todays_catch_rate", "todays_release")
ASSUMPTIONS = Table(
    "assumptions", "hypothèses",
    N_("Rates that hold for all years, as low, likely and high. A year's own rate comes first."),
    (
        Column("assumption", "hypothèse", Kind.CHOICE, required=True, choices={
            **ASSUMED_SHARES,
            "redds_per_female": ("frayères par femelle",),
            "eggs_per_female": ("œufs par femelle",),
            "weight_kg": ("poids_kg",),
        }),
        CLASS,
        Column("low", "bas", Kind.AMOUNT),
        Column("likely", "probable", Kind.AMOUNT, required=True),
        Column("high", "haut", Kind.AMOUNT),
        NOTE,
    ),
    key=("assumption", "group"),
)

RULES = Table(
    "rules", "règles",
    N_("The fishing rule of a season. It sets today's fishing until a catch is on record."),
    (
        YEAR,
        Column("rule", "règle", Kind.CHOICE, required=True, choices={
            "open": ("ouverte",), "quota": ("quota",), "release_msw": ("relâcher les PHM",),
            "catch_and_release": ("remise à l'eau",), "closed": ("fermée",),
        }),
        Column("quota", "quota", Kind.AMOUNT),
        Column("expected_run", "remontée attendue", Kind.AMOUNT),  # that the quota is a share of
        NOTE,
    ),
    key=("year",),
)

ADOPTED_LIMIT = Table(
    "adopted_limit", "limite_adoptée",
    N_("The limit adopted in Salar, which every page uses in place of the official one."),
    (
        Column("model", "modèle", Kind.TEXT, required=True),
        Column("limit", "limite", Kind.AMOUNT, required=True),
        Column("unit", "unité", Kind.CHOICE, required=True, choices=_STOCK_UNITS),
        Column("risk", "risque", Kind.SHARE),
        Column("threshold", "seuil", Kind.SHARE),
        flag("outside_observed", "hors des stocks observés"),
        Column("data_version", "version des données", Kind.COUNT),
        Column("fit", "ajustement", Kind.TEXT),
    ),
    key=("model",),
)

ZONES = Table(
    "zones", "zones", N_("The parts of the river, and the fry stocked in each in recent years."),
    (
        replace(ZONE, required=True),
        Column("productivity", "productivité", Kind.CHOICE, default="average",
               choices={"low": ("faible",), "average": ("moyenne",), "high": ("forte",)}),
        Column("stream", "cours d'eau", Kind.TEXT),
        flag("counted", "géniteurs comptés"),
        Column("recent_fry", "alevins récents", Kind.AMOUNT),
        NOTE,
    ),
    key=("zone",),
)

BARRIERS = Table(
    "barriers", "ouvrages",
    N_("What separates the zones. At a fork, list the tributary first."),
    (
        Column("barrier", "ouvrage", Kind.TEXT, required=True, aliases=("dam", "barrage")),
        Column("zone_below", "zone aval", Kind.TEXT, required=True),
        Column("zone_above", "zone amont", Kind.TEXT, required=True),
        flag("main_dam", "barrage principal"),
        # Of the whole river's, in place of an area for each zone.
        Column("habitat_above", "habitat en amont", Kind.SHARE, aliases=(
            *(f"{share} {name}" for share in ("", "share of", "proportion of")
              for name in ("habitat above", "habitat upstream", "upstream habitat")),
            *(f"{share} habitat {side}" for share in ("part de l'", "proportion de l'")
              for side in ("en amont", "amont")),
            "habitat amont",
        )),
        # Of the adults heading for the barrier, those that get past it.
        *ranged_share("upstream_passage", "franchissement", "passability", "franchissabilité"),
        # Of the smolts going down, those that it kills.
        *ranged_share("smolt_loss", "perte de smolts", "smolt mortality", "mortalité des smolts"),
        NOTE,
    ),
    key=("barrier",),
)

STOCKING = Table(
    "stocking", "repeuplement", N_("Eggs and young fish released, by year, zone and stage."),
    (
        YEAR, ZONE,
        replace(STAGE, choices={
            "eggs": ("œufs",), "unfed_fry": ("alevins non nourris",), "fry": ("alevins",),
            "parr": ("tacons",), "smolts": ("smolts", "saumoneaux"),
        }),
        Column("place", "lieu", Kind.TEXT),
        Column("released", "déversés", Kind.AMOUNT, required=True,
               aliases=("stocked",), weak_aliases=("number", "nombre", "effectif")),
        Column("area_m2", "surface_m2", Kind.AMOUNT, aliases=("area", "surface")),
        NOTE,
    ),
    key=("zone", "place", "stage", "year"),
)

PARAMETERS = Table(
    "parameters", "paramètres", N_("The published posterior of a life-cycle model."),
    (
        Column("parameter", "paramètre", Kind.TEXT, required=True),
        Column("barrier", "ouvrage", Kind.TEXT),
        *(Column(name, french, Kind.NUMBER, required=True) for name, french in (
            ("q025", "q025"), ("q25", "q25"), ("median", "médiane"), ("q75", "q75"),
            ("q975", "q975"),
        )),
        Column("mean", "moyenne", Kind.NUMBER),
        NOTE,
    ),
    key=("parameter", "barrier"),
)

CORRELATIONS = Table(
    "correlations", "corrélations", N_("Correlations between the published parameters."),
    (
        Column("parameter", "paramètre", Kind.TEXT, required=True),
        Column("other_parameter", "autre paramètre", Kind.TEXT, required=True),
        Column("other_barrier", "ouvrage de l'autre", Kind.TEXT),
        Column("correlation", "corrélation", Kind.NUMBER, required=True),
        NOTE,
    ),
    key=("parameter", "other_parameter", "other_barrier"),
)

CONSTANTS = Table(
    "constants", "constantes", N_("What the life cycle by origin takes as known."),
    (
        Column("constant", "constante", Kind.TEXT, required=True),
        Column("value", "valeur", Kind.AMOUNT, required=True),
        NOTE,
    ),
    key=("constant",),
)

TABLES = {
    table.name: table
    for table in (
        SETTINGS, ESTIMATES, STOCK_RECRUITMENT, HABITAT, FECUNDITY, LIMITS, ADOPTED_LIMIT,
        ASSUMPTIONS, ZONES, BARRIERS,
        STOCKING, TRAPPING, FISHERY, COUNTS, REDDS, ELECTROFISHING, CALIBRATION, OVERLAPS,
        DATED, SEASONS, COVARIATES, DRAWS, PARAMETERS, CORRELATIONS, CONSTANTS, RULES,
    )
}


def _series_column(stage: str, group: str) -> Column:
    names = (stage, *STAGES[stage])
    if group == "all":
        return Column(stage, names[1], Kind.AMOUNT, aliases=names)
    ages = (group, *SEA_AGES[group])
    both = [f"{a} {b}" for name in names for age in ages for a, b in ((name, age), (age, name))]
    bare = ages if stage == "adults" else ()
    return Column(f"{stage}_{group}", f"{names[1]} {ages[1]}", Kind.AMOUNT, aliases=(*both, *bare))


# Not stored: a sheet with a column for each stage or sea age, read by what each header means.
SERIES = Table(
    "series", "séries", N_("A simple way to start: one row a year, one column for each stage."),
    (
        YEAR,
        *(_series_column(stage, group) for stage in ("adults", "spawners") for group in SEA_AGES),
        *(_series_column(stage, "all") for stage in ("eggs", "parr", "smolts")),
        Column("rod_catch", "prises à la ligne", Kind.COUNT),
        Column("counter", "compteur", Kind.AMOUNT),
        Column("fry_stocked", "alevins déversés", Kind.AMOUNT),
    ),
    key=("year",),
)
LAYOUTS = {SERIES.name: SERIES, **TABLES}
