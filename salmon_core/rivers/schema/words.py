"""Stored rows in the user's language, for reading. In English they keep the names of the manual."""

import pandas as pd

from salmon_core.language import language
from salmon_core.rivers.schema.spec import Column, Table, choice_word, local_name

_FRENCH_SETTINGS = {
    "caution_en": "avertissement en anglais",
    "caution_fr": "avertissement en français",
    "wetted_area_m2": "surface mouillée (m²)",
    "region": "région",
    "scheme": "barème",
    "usual_timing": "calendrier habituel",
    "season_first_month": "premier mois de la saison",
    "recent_adults": "adultes récents",
    "recent_first_year": "première année récente",
    "recent_last_year": "dernière année récente",
    "published_limit_adults": "limite publiée, en adultes",
    "recent_smolts": "smolts déversés récents",
    "regime_year": "année du régime actuel",
    "smolt_age_1_share": "part des smolts d’un an",
    "mean_smolt_age": "âge moyen des smolts",
    "first_return_lag": "premier délai de retour",
    "last_return_lag": "dernier délai de retour",
    "lag_weights": "poids des délais",
    "survival_model": "modèle de survie",
    "life_cycle_model": "modèle de cycle de vie",
    "life_cycle_zones": "zones du cycle de vie",
    "dam": "barrage",
    "data": "données",
    "indicators": "indicateurs",
    "life_cycle_priors": "a priori du cycle de vie",
    "homing": "retour à la zone natale",
    "stocked_smolt_survival": "survie des smolts déversés",
    "cost_fry": "prix d’un alevin",
    "cost_eggs": "prix d’un œuf",
    "cost_smolts": "prix d’un smolt",
    "cost_barrier": "prix de l’effacement d’un ouvrage",
    "cost_hatchery": "coût annuel de l’écloserie",
    "cost_generation": "production perdue par an",
    "cost_habitat": "prix d’un m² d’habitat",
    "discount_rate": "taux d’actualisation",
    "adult_worth": "valeur d’un adulte",
    "currency": "monnaie",
    "adult_design": "protocole des adultes",
    "smolt_design": "protocole des smolts",
    "parr_design": "protocole des tacons",
    "redd_zones": "zones de frayères",
    "survey_priors": "a priori des suivis",
    "parr_priors": "a priori des tacons",
    "preferred_series": "série préférée",
}


def cell_word(column: Column, text: str) -> str:
    if column.name == "setting" and language() == "fr":
        return _FRENCH_SETTINGS.get(text, text)
    return choice_word(column, text)


def local_rows(table: Table, frame: pd.DataFrame) -> pd.DataFrame:
    coded = (column for column in table.columns if column.choices or column.name == "setting")
    words = {x.name: [cell_word(x, text) for text in frame[x.name]] for x in coded}
    return frame.assign(**words).rename(columns={x.name: local_name(x) for x in table.columns})
