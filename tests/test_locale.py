import re

import pytest
from babel.messages import pofile
from babel.messages.extract import extract_from_dir

from salmon_core import locale
from salmon_core.paths import dashboard_root


def test_french_has_every_message_and_its_placeholders():
    folders = (dashboard_root() / name for name in ("pages", "salmon_core"))
    used = {found[2] for folder in folders for found in extract_from_dir(folder)}
    with locale.catalogue_path("fr").open("rb") as file:
        french = {message.id: message.string for message in pofile.read_po(file) if message.id}
    assert set(french) == used, "run `make messages`"
    for english, translation in french.items():
        assert translation, english
        assert set(re.findall(r"{\w+}", translation)) == set(re.findall(r"{\w+}", english))


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (1234567, "1,230,000", "1\u202f230\u202f000"),
        (0.012345, "0.0123", "0,0123"),
        (99.96, "100", "100"),
    ],
)
def test_numbers(value, english, french):
    assert locale.number(value) == english
    with locale.using_language("fr"):
        assert locale.number(value) == french


def test_probabilities_never_claim_certainty():
    assert [locale.probability(p) for p in (0, 0.3, 1)] == ["< 1%", "30%", "> 99%"]


def test_the_first_known_language_wins():
    assert locale.negotiate([None, "de-DE", "fr-CA;q=0.8", "en"]) == "fr"


@pytest.mark.parametrize(
    ("risk", "english", "french"),
    [
        (0.31, "3 years in 10", "3 années sur 10"),
        (0.25, "1 year in 4", "1 année sur 4"),
        (0.04, "1 year in 20", "1 année sur 20"),
        (0.96, "19 years in 20", "19 années sur 20"),
        (0.001, "almost never", "presque jamais"),
    ],
)
def test_risks_as_years(risk, english, french):
    assert locale.years_in_ten(risk) == english
    with locale.using_language("fr"):
        assert locale.years_in_ten(risk) == french
