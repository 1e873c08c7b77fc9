import re

import pytest

from salmon_core.language import _, labels, translations, using_language

# A bare number, then a plural. Placeholders that hold words, dates or fixed bounds are left out.
NOT_COUNTS = (
    "most|fewest|enough|year|first|last|river|file|name|names|stage|lever|action|title|dam|dams|"
    "old|kept|column|sheet|header|table|what|choice|flag|folder|zone|region|setting|series|rate|"
    "share|chance|wanted|place|model|cause|gap|used|other"
)
PLURAL = re.compile(
    rf"{{(?!(?:{NOT_COUNTS})}})\w+}} (?:more |wild |spawning |returning |plausible |marked )?"
    r"(?!(?:is|was|has|as|its|less|this|times|plus|dans|sans|sous|vers|mais|des|les|aux|fois|pas|"
    r"après|depuis|ses|s)\b)[^\W\d]+[sx]\b"
)
# Their number is two or more wherever they are used.
ALWAYS_SEVERAL = (
    "{count} years in {total}", "{count} rivers are stored", "This would store {count} rivers",
    "All {count} rivers", "a tie between", "{count} options tie", "{shown} of the {count} options",
    "A fit needs at least", "A stock complex can be", "“{region}” needs at least",
    "This fits {count} models", "{file} holds more than", "{file} is too large", "A tonne is taken",
    "About {share} of the last", "Of {years} years", "Forecast from earlier data",
    "Only {count} of the scheme's", "{value} fry a year", "Its scheme needs",
    "Chance of under {count} adults", "Fitted up to {cuts}", "Over {years} years here",
    "Cost over today's, in", "It adds {low} to", "A stocked parr counts as",
)  # fmt: skip


def test_no_plural_follows_a_number_that_could_be_one():
    """Write it as `{count:# year|# years}`."""
    found = [
        match[0] + " in: " + text
        for english, french in translations("fr").items()
        if not english.startswith(ALWAYS_SEVERAL)
        for text in (english, french)
        if (match := PLURAL.search(text))
    ]
    assert found == []


def test_every_message_can_be_filled_with_one_and_with_many():
    for code in ("en", "fr"):
        for message in translations("fr"):
            for value in ("1", "2"):
                with using_language(code):
                    later = _(message).format(
                        **dict.fromkeys(re.findall(r"{(\w+)", message), value)
                    )
                assert "|" not in later and "{" not in later


@pytest.mark.parametrize(
    ("count", "english", "french"),
    [
        ("0", "0 adults", "0 adulte"),
        (1, "1 adult", "1 adulte"),
        ("1,5", "1,5 adults", "1,5 adulte"),
        ("2", "2 adults", "2 adultes"),
        ("1\u202f200", "1\u202f200 adults", "1\u202f200 adultes"),
        ("11", "11 adults", "11 adultes"),
    ],
)
def test_each_language_has_its_own_rule(count, english, french):
    for code, expected in (("en", english), ("fr", french)):
        with using_language(code):
            assert _("{count:# adult|# adults}", count=count) == expected
            assert f"{count} {labels.unit_after(count, 'adults')}" == expected


def test_one_year_of_pairs(salar, tmp_path):
    (file := tmp_path / "pairs.csv").write_text("year,stock,recruits\n2000,100,300\n")
    assert "Only 1 year has a stock" in salar("limit", file, status=2)
    assert "Seule 1 année a un stock" in salar("limit", file, "--lang", "fr", status=2)
