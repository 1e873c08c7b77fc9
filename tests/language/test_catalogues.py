import re

import pytest

from salmon_core import language
from salmon_core.language.extraction import messages_by_subject


def test_french_has_every_message_and_its_placeholders():
    used = {message for messages in messages_by_subject().values() for message in messages}
    french = language.translations("fr")
    assert set(french) == used, "run `make messages`, and translate what is new"
    assert "How to improve it" in used  # from a module that is in no subject's folder
    for english, translation in french.items():
        assert set(re.findall(r"{\w+", translation)) == set(re.findall(r"{\w+", english))


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (1234567, "1,230,000", "1\u202f230\u202f000"),
        (0.012345, "0.0123", "0,0123"),
        (99.96, "100", "100"),
    ],
)
def test_numbers(value, english, french):
    assert language.number(value) == english
    with language.using_language("fr"):
        assert language.number(value) == french


def test_probabilities_never_claim_certainty():
    assert [language.probability(p) for p in (0, 0.3, 1)] == ["< 1%", "30%", "> 99%"]


def test_the_first_known_language_wins():
    assert language.negotiate([None, "de-DE", "fr-CA;q=0.8", "en"]) == "fr"
