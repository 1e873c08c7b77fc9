"""Every table a river can hold. A change here needs a migration in `store/migrations/`."""

from dataclasses import replace

from salmon_core.locale import N_
from salmon_core.tables.spec import Column, Kind, Table
from salmon_core.tables.vocabulary import (
    FROM_YEAR,
    GROUP,
    NOTE,
    ORIGIN,
    SEX,
    SOURCE,
    STAGE,
    STAGES,
    YEAR,
    ZONE,
    flag,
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
        YEAR, STAGE, GROUP, ORIGIN, ZONE,
        Column("median", "médiane", Kind.AMOUNT,
               aliases=("estimate", "estimation", "q50", "q0.5", "50%"),
               weak_aliases=("value", "valeur", "number", "nombre", "effectif")),
        Column("lower", "borne inférieure", Kind.AMOUNT, aliases=("q025", "q0.025", "2.5%")),
        Column("upper", "borne supérieure", Kind.AMOUNT, aliases=("q975", "q0.975", "97.5%")),
        Column("level", "niveau", Kind.SHARE),
        Column("q25", "q25", Kind.AMOUNT, aliases=("q0.25", "25%")),
        Column("q75", "q75", Kind.AMOUNT, aliases=("q0.75", "75%")),
        flag("surveyed", "échantillonné", default="yes"),
        SOURCE,
    ),
    key=("stage", "group", "origin", "zone", "year"), headers=("median",),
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
        Column("stock_unit", "unité du stock", Kind.CHOICE, default="other",
               choices={"eggs_per_m2": ("œufs par m²",), "other": ("autre",)}),
        Column("recruits_unit", "unité des recrues", Kind.CHOICE, default="other",
               choices={"parr_per_m2": ("tacons par m²",), "smolts_per_m2": ("smolts par m²",),
                        "other": ("autre",)}),
    ),
    key=("year",), headers=("stock", "recruits"),
)

HABITAT = Table(
    "habitat", "habitat",
    N_("Riffle-equivalent area open to spawners, from a given year on. No zone: the whole river."),
    (
        FROM_YEAR, ZONE,
        Column("area_m2", "surface_m2", Kind.AMOUNT, required=True, aliases=("area", "surface")),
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
    N_("The official conservation limit, in eggs or in eggs per m², from a given year on."),
    (
        FROM_YEAR,
        Column("limit_eggs", "limite en œufs", Kind.AMOUNT,
               aliases=("limit", "limite", "conservation limit", "limite de conservation")),
        Column("limit_eggs_per_m2", "limite en œufs par m2", Kind.AMOUNT),
        NOTE,
    ),
    key=("year",),
)

ZONES = Table(
    "zones", "zones", N_("The parts of the river, and the fry stocked in each in recent years."),
    (
        replace(ZONE, required=True),
        Column("productivity", "productivité", Kind.CHOICE, default="average",
               choices={"low": ("faible",), "average": ("moyenne",), "high": ("forte",)}),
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

_STATUSES = {"normal": ("normal",), "partial": ("partiel",), "closed": ("fermé",)}
_RUN = replace(STAGE, choices={stage: STAGES[stage] for stage in ("adults", "smolts")})

TRAPPING = Table(
    "trapping", "piégeage", N_("Fish caught, marked and recaptured at the traps."),
    (
        YEAR, _RUN, GROUP, SEX,
        Column("trap", "piège", Kind.TEXT, aliases=("first trap",)),
        Column("captured", "capturés", Kind.COUNT, aliases=("caught", "captures")),
        Column("dead", "morts", Kind.COUNT),
        Column("marked", "marqués", Kind.COUNT, aliases=("marked released",)),
        Column("released_unmarked", "relâchés non marqués", Kind.COUNT,
               aliases=("unmarked released",)),
        Column("recaptured_marked", "recapturés marqués", Kind.COUNT,
               aliases=("recaptures", "recaptured", "recapturés")),
        Column("recaptured_unmarked", "recapturés non marqués", Kind.COUNT),
        Column("trap_status", "état du piège", Kind.CHOICE, choices=_STATUSES, default="normal"),
        Column("recapture_status", "état de la recapture", Kind.CHOICE, choices=_STATUSES,
               default="normal"),
        NOTE,
    ),
    key=("stage", "group", "sex", "year"), headers=("captured",),
)

COUNTS = Table(
    "counts", "comptages",
    N_("Other counts of fish: at counters and barriers, caught, found dead, aged or sexed."),
    (
        YEAR, _RUN,
        Column("event", "événement", Kind.CHOICE, required=True, choices={
            "passed": ("passage",), "catch": ("prise",), "catch_checked": ("prise contrôlée",),
            "found_dead": ("trouvé mort",), "broodstock": ("prélèvement de géniteurs",),
            "removed": ("retiré",), "moved": ("transporté",), "trapped": ("piégé",),
            "electrofished": ("pêche électrique",), "spawned": ("reproduction",),
            "aged": ("âge lu",), "sexed": ("sexé",),
        }),
        Column("place", "lieu", Kind.TEXT), GROUP, SEX, ORIGIN,
        Column("mark", "marque", Kind.CHOICE, default="all",
               choices={"all": ("tous",), "marked": ("marqués",), "unmarked": ("non marqués",)}),
        Column("age", "âge", Kind.TEXT),
        Column("fish", "poissons", Kind.AMOUNT, required=True,
               weak_aliases=("count", "number", "nombre", "effectif")),
        flag("minimum", "minimum"),
        NOTE,
    ),
    key=("stage", "event", "place", "group", "sex", "origin", "mark", "age", "year"),
)

REDDS = Table(
    "redds", "frayères", N_("Redds counted, and the share of the zone that was surveyed."),
    (
        YEAR, ZONE,
        Column("redds", "frayères", Kind.COUNT, aliases=("nids",)),
        Column("share_surveyed", "part prospectée", Kind.SHARE),
        NOTE,
    ),
    key=("zone", "year"), headers=("redds",),
)

ELECTROFISHING = Table(
    "electrofishing", "pêche_électrique",
    N_("Parr caught at each station, by successive passes or in five minutes."),
    (
        YEAR, ZONE,
        Column("station", "station", Kind.TEXT, required=True, aliases=("site",)),
        Column("habitat", "faciès", Kind.CHOICE, default="all",
               choices={"all": ("tous",), "riffle": ("radier",), "run": ("plat",)}),
        Column("gear", "matériel", Kind.TEXT),
        Column("area_m2", "surface_m2", Kind.AMOUNT, aliases=("area", "surface")),
        Column("width_m", "largeur_m", Kind.AMOUNT, aliases=("width", "largeur")),
        Column("index_5min", "indice_5min", Kind.AMOUNT,
               aliases=("index", "indice", "indice d'abondance", "cpue", "ia")),
        *(Column(f"pass{n}", f"passage{n}", Kind.COUNT, aliases=(f"c{n}",)) for n in (1, 2, 3, 4)),
        flag("fry_stocked", "alevins déversés"),
        flag("eggs_stocked", "œufs déversés"),
        NOTE,
    ),
    key=("zone", "station", "habitat", "gear", "year"),
)

CALIBRATION = Table(
    "calibration", "calibration",
    N_("Stations fished both ways, which turn the five-minute index into a density."),
    (
        *(ELECTROFISHING.column(name) for name in ("station", "area_m2", "width_m")),
        replace(ELECTROFISHING.column("index_5min"), required=True),
        replace(ELECTROFISHING.column("pass1"), required=True),
        ELECTROFISHING.column("pass2"),
        NOTE,
    ),
    key=("station",),
)

COVARIATES = Table(
    "covariates", "covariables", N_("Flows, trapping effort and other yearly measurements."),
    (
        YEAR,
        Column("variable", "variable", Kind.TEXT, required=True),
        Column("place", "lieu", Kind.TEXT), GROUP,
        Column("value", "valeur", Kind.NUMBER, required=True),
        NOTE,
    ),
    key=("variable", "place", "group", "year"),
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

TABLES = {
    table.name: table
    for table in (
        SETTINGS, ESTIMATES, STOCK_RECRUITMENT, HABITAT, FECUNDITY, LIMITS, ZONES, BARRIERS,
        STOCKING, TRAPPING, COUNTS, REDDS, ELECTROFISHING, CALIBRATION, COVARIATES, DRAWS,
        PARAMETERS, CORRELATIONS,
    )
}
