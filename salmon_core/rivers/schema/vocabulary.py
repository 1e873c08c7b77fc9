"""Columns and coded values that several tables share."""

from dataclasses import replace

from salmon_core.rivers.schema.spec import Column, Kind

YEAR = Column(
    "year", "année", Kind.YEAR, required=True,
    aliases=("yr", "an", "run year", "return year", "année de retour", "calendar year", "season",
             "saison", "campagne", "survey year", "catch year"),
)  # fmt: skip
FROM_YEAR = replace(YEAR, aliases=(*YEAR.aliases, "from year", "from", "depuis", "à partir de"))

STAGES = {
    "adults": ("adultes", "returns", "retours", "adult returns", "remontées"),
    "spawners": ("géniteurs", "escapement", "échappement", "reproducteurs"),
    "eggs": ("œufs", "egg deposition", "dépose d'œufs"),
    "parr": ("tacons", "0+ parr", "parr 0+", "tacons 0+", "0+", "yoy", "juveniles"),
    "smolts": ("smolts", "saumoneaux"),
}
STAGE = Column("stage", "stade", Kind.CHOICE, required=True, choices=STAGES)

SEA_AGES = {
    "all": ("tous", "total"),
    "1SW": ("1HM", "grilse", "castillons"),
    "MSW": ("PHM", "saumons de printemps", "spring salmon"),
}
GROUP = Column(
    "group", "groupe", Kind.CHOICE, aliases=("sea age", "âge de mer"), choices=SEA_AGES,
    default="all",
)  # fmt: skip
# Under 3 kg, 3 to 7 kg and over 7 kg. Catches and counts may use these in place of sea ages.
WEIGHT_CLASSES = {"small": ("petits",), "medium": ("moyens",), "large": ("grands",)}
SEA_AGE_OF = {"small": "1SW", "medium": "MSW", "large": "MSW"}
CLASS = replace(
    GROUP,
    aliases=(*GROUP.aliases, "weight class", "size class", "classe de poids"),
    choices=SEA_AGES | WEIGHT_CLASSES,
)
ORIGIN = Column(
    "origin", "origine", Kind.CHOICE, default="all",
    choices={"all": ("tous",), "wild": ("sauvages",), "stocked": ("repeuplés", "déversés")},
)  # fmt: skip
SEX = Column(
    "sex", "sexe", Kind.CHOICE, default="all",
    choices={"all": ("tous",), "male": ("mâles", "m"), "female": ("femelles", "f")},
)  # fmt: skip
ZONE = Column("zone", "zone", Kind.TEXT, aliases=("sector", "secteur"))
NOTE = Column("note", "remarque", Kind.TEXT, aliases=("comment", "commentaire"))
SOURCE = Column("source", "source", Kind.TEXT)


def flag(name: str, french: str, default: str = "no") -> Column:
    choices = {"yes": ("oui", "1", "true", "vrai", "x"), "no": ("non", "0", "false", "faux")}
    return Column(name, french, Kind.CHOICE, choices=choices, default=default)


def ranged_share(name: str, french: str, *aliases: str) -> tuple[Column, ...]:
    """A share given as low, likely and high."""
    return (
        Column(f"{name}_low", f"{french} bas", Kind.SHARE),
        Column(name, french, Kind.SHARE, aliases=aliases),
        Column(f"{name}_high", f"{french} haut", Kind.SHARE),
    )
