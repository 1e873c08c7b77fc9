"""The three tables of a stock complex. Intervals run from 5% to 95%, as at ICES."""

from dataclasses import replace

from salmon_core.language import N_
from salmon_core.rivers.schema.spec import Column, Kind, Table
from salmon_core.rivers.schema.vocabulary import GROUP, NOTE, SEA_AGES, YEAR

# One line a column reads better than the formatter's layout.
# fmt: off

_REGION = Column("region", "région", Kind.TEXT, required=True, aliases=("country", "pays"))
_AGE = replace(GROUP, required=True, default="",
               choices={"1SW": SEA_AGES["1SW"], "MSW": (*SEA_AGES["MSW"], "2SW", "2HM")})


def _with_interval(name: str, french: str) -> tuple[Column, ...]:
    return (
        Column(name, french, Kind.AMOUNT),
        Column(f"{name}_lower", f"{french} borne inférieure", Kind.AMOUNT),
        Column(f"{name}_upper", f"{french} borne supérieure", Kind.AMOUNT),
    )


RETURNS = Table(
    "returns", "retours",
    N_("By year of return: returns with the home catch or the spawners; or the declared "
 "catch with its rates."),
    (
        YEAR, _REGION, _AGE,
        *_with_interval("returns", "retours"), *_with_interval("home_catch", "prises locales"),
        Column("spawners", "géniteurs", Kind.AMOUNT),
        Column("declared_catch", "prises déclarées", Kind.AMOUNT),
        Column("harvest_rate", "taux d'exploitation", Kind.SHARE),
        Column("harvest_rate_sd", "écart-type exploitation", Kind.SHARE),
        Column("declaration_rate", "taux de déclaration", Kind.SHARE),
        Column("declaration_rate_sd", "écart-type déclaration", Kind.SHARE),
        NOTE,
    ),
    key=("region", "group", "year"),
)

SEA_CATCHES = Table(
    "sea_catches", "prises_en_mer",
    N_("A region's fish caught at sea, by the year of their first winter there."),
    (
        YEAR, _REGION,
        Column("faroes_maturing", "féroé matures", Kind.AMOUNT),
        Column("faroes_immature", "féroé immatures", Kind.AMOUNT),
        Column("greenland", "groenland", Kind.AMOUNT),
        Column("faroes_second_winter", "féroé second hiver", Kind.AMOUNT),
        NOTE,
    ),
    key=("region", "year"),
)

REGIONS = Table(
    "regions", "régions",
    N_("Egg limits, and constants. An empty cell takes the thesis's value, or a default."),
    (
        _REGION,
        Column("name", "nom", Kind.TEXT),
        Column("region_group", "groupe de régions", Kind.TEXT),
        Column("latitude", "latitude", Kind.NUMBER),
        Column("egg_limit", "limite en œufs", Kind.AMOUNT),
        Column("eggs_per_1SW", "œufs par 1HM", Kind.AMOUNT),
        Column("eggs_per_2SW", "œufs par 2HM", Kind.AMOUNT),
        *(Column(f"smolt_age_{age}", f"smolts de {age} ans", Kind.SHARE) for age in range(1, 7)),
        Column("months_to_return_1SW", "mois avant retour 1HM", Kind.AMOUNT),
        Column("months_to_return_2SW", "mois avant retour 2HM", Kind.AMOUNT),
        Column("faroes_share_1SW", "part des féroé 1HM", Kind.SHARE),
        Column("faroes_share_2SW", "part des féroé 2HM", Kind.SHARE),
        Column("greenland_share", "part du groenland", Kind.SHARE),
        Column("highest_egg_survival", "survie maximale des œufs", Kind.SHARE),
        Column("mean_egg_survival", "survie moyenne des œufs", Kind.SHARE),
        Column("mean_eggs", "ponte moyenne", Kind.AMOUNT),
        Column("maturation", "maturation", Kind.SHARE),
        NOTE,
    ),
    key=("region",),
)

OCEAN_TABLES = {table.name: table for table in (RETURNS, SEA_CATCHES, REGIONS)}
