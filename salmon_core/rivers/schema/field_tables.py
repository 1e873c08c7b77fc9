"""The tables of what was counted in the field."""

from dataclasses import replace

from salmon_core.language import N_
from salmon_core.rivers.schema.spec import Column, Kind, Table
from salmon_core.rivers.schema.vocabulary import (
    CLASS,
    GROUP,
    NOTE,
    ORIGIN,
    SEX,
    STAGE,
    STAGES,
    YEAR,
    ZONE,
    flag,
    ranged_share,
)

# One line a column reads better than the formatter's layout.
# fmt: off

_STATUSES = {"normal": ("normal",), "partial": ("partiel",), "closed": ("fermé",)}
_RUN = replace(STAGE, choices={stage: STAGES[stage] for stage in ("adults", "smolts")})

TRAPPING = Table(
    "trapping", "piégeage", N_("Fish caught, marked and recaptured at the traps."),
    (
        YEAR, _RUN, GROUP, SEX,
        Column("captured", "capturés", Kind.COUNT, aliases=("caught", "captures")),
        Column("dead", "morts", Kind.COUNT),
        Column("marked", "marqués", Kind.COUNT, aliases=("marked released",)),
        Column("released_unmarked", "relâchés non marqués", Kind.COUNT,
               aliases=("unmarked released",)),
        Column("recaptured_marked", "recapturés marqués", Kind.COUNT,
               aliases=("recaptures", "recaptured", "recapturés")),
        Column("recaptured_unmarked", "recapturés non marqués", Kind.COUNT),
        Column("dye_marked", "marqués au colorant", Kind.COUNT),
        Column("recapture_dead", "morts à la recapture", Kind.COUNT, aliases=("dead second trap",)),
        Column("recapture_by", "mode de recapture", Kind.CHOICE, default="usual", choices={
            "usual": ("habituel",), "same_trap": ("même piège",),
            "electrofishing": ("pêche électrique",),
        }),
        Column("flow", "débit", Kind.AMOUNT, aliases=("flow m3s",)),
        Column("autumn_flow", "débit d'automne", Kind.AMOUNT),
        Column("recapture_flow", "débit à la recapture", Kind.AMOUNT),
        Column("effort", "effort", Kind.SHARE),
        Column("recapture_effort", "effort de recapture", Kind.SHARE),
        Column("sessions", "sessions", Kind.COUNT, aliases=("marking sessions", "nights", "nuits")),
        Column("trap_status", "état du piège", Kind.CHOICE, choices=_STATUSES, default="normal"),
        Column("recapture_status", "état de la recapture", Kind.CHOICE, choices=_STATUSES,
               default="normal"),
        NOTE,
    ),
    key=("stage", "group", "sex", "year"), headers=("captured",),
)

FISHERY = Table(
    "fishery", "pêcherie",
    N_("The rod catch and its rate; and adults seen again after a trap, by their mark."),
    (
        YEAR, CLASS,
        Column("rod_total", "prises totales", Kind.COUNT),
        Column("rod_marked", "prises marquées", Kind.COUNT, aliases=("rod examined marked",)),
        Column("rod_unmarked", "prises non marquées", Kind.COUNT,
               aliases=("rod examined unmarked",)),
        Column("found_dead_marked", "trouvés morts marqués", Kind.COUNT),
        Column("found_dead_unmarked", "trouvés morts non marqués", Kind.COUNT),
        Column("electrofished_marked", "pêche électrique marqués", Kind.COUNT),
        Column("electrofished_unmarked", "pêche électrique non marqués", Kind.COUNT),
        Column("electrofishing_nights", "nuits de pêche électrique", Kind.COUNT),
        flag("rod_closed", "pêche fermée"),
        Column("kept", "conservés", Kind.COUNT),
        Column("released", "relâchés", Kind.COUNT),
        Column("rod_total_kg", "prises totales_kg", Kind.AMOUNT),
        Column("kept_kg", "conservés_kg", Kind.AMOUNT),
        Column("released_kg", "relâchés_kg", Kind.AMOUNT),
        *ranged_share("catch_rate", "taux de capture"),
        Column("rod_days", "jours de pêche", Kind.AMOUNT,
               aliases=("days fished", "fishing days", "angler days", "rod effort")),
        NOTE,
    ),
    key=("group", "year"),
)
# What the fishery adds to a mark-recapture survey, as opposed to a plain rod catch.
FISHERY_MARKS = [name for name in FISHERY.names if name.endswith("marked")]

COUNTS = Table(
    "counts", "comptages",
    N_("Other counts of fish: at counters and barriers, caught, found dead, aged or sexed."),
    (
        YEAR, _RUN,
        Column("event", "événement", Kind.CHOICE, required=True, choices={
            "passed": ("passage",), "catch": ("prise",), "catch_below": ("prise en aval",),
            "found_dead": ("trouvé mort",), "broodstock": ("prélèvement de géniteurs",),
            "removed": ("retiré",), "moved": ("transporté",), "added": ("ajouté",),
            "spawned": ("reproduction",),
            "aged": ("âge lu",), "sexed": ("sexé",),
        }),
        Column("place", "lieu", Kind.TEXT), CLASS, SEX, ORIGIN,
        Column("age", "âge", Kind.TEXT),
        Column("fish", "poissons", Kind.AMOUNT, required=True,
               weak_aliases=("count", "number", "nombre", "effectif")),
        flag("minimum", "minimum"),
        *ranged_share("efficiency", "efficacité"),  # the share of the fish that the count sees
        NOTE,
    ),
    key=("stage", "event", "place", "group", "sex", "origin", "age", "year"),
)

REDDS = Table(
    "redds", "frayères", N_("Redds counted, and the share of the zone that was surveyed."),
    (
        YEAR, ZONE,
        Column("redds", "frayères", Kind.COUNT, aliases=("nids",)),
        Column("share_surveyed", "part prospectée", Kind.SHARE),
        flag("aerial", "vue aérienne"),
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
        flag("new_gear", "nouveau matériel"),
        Column("area_m2", "surface_m2", Kind.AMOUNT, aliases=("area", "surface")),
        Column("width_m", "largeur_m", Kind.AMOUNT, aliases=("width", "largeur")),
        Column("index_5min", "indice_5min", Kind.AMOUNT,
               aliases=("index", "indice", "indice d'abondance", "cpue", "ia")),
        *(Column(f"pass{n}", f"passage{n}", Kind.COUNT, aliases=(f"c{n}", f"run {n}", f"sweep {n}"))
          for n in (1, 2, 3, 4)),
        Column("last_pass_minimum", "minimum du dernier passage", Kind.COUNT),
        Column("run_m2", "plats_m2", Kind.AMOUNT),
        Column("wetted_m2", "surface du jour_m2", Kind.AMOUNT),
        Column("reach_m2", "tronçon_m2", Kind.AMOUNT),
        Column("flow", "débit", Kind.AMOUNT),
        Column("mapping_flow", "débit de référence", Kind.AMOUNT),
        flag("fry_stocked", "alevins déversés"),
        flag("eggs_stocked", "œufs déversés"),
        NOTE,
    ),
    key=("zone", "station", "new_gear", "year"),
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

OVERLAPS = Table(
    "overlaps", "recouvrements",
    N_("The removal stations that an index station covers, and the riffle area of each."),
    (
        ELECTROFISHING.column("station"),
        Column("covered_station", "station couverte", Kind.TEXT, required=True),
        replace(ELECTROFISHING.column("area_m2"), required=True),
    ),
    key=("station", "covered_station"),
)

COVARIATES = Table(
    "covariates", "covariables",
    N_("Other yearly measurements, such as the summer's temperature or flow."),
    (
        YEAR,
        Column("variable", "variable", Kind.TEXT, required=True),
        Column("place", "lieu", Kind.TEXT), GROUP,
        Column("value", "valeur", Kind.NUMBER, required=True),
        NOTE,
    ),
    key=("variable", "place", "group", "year"),
)
