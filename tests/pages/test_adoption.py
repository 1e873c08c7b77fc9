"""Limits are adopted knowingly."""

import pytest

from salmon_core import api
from salmon_core.common.errors import InputError
from salmon_core.rivers.store.rivers import load_river


def words(elements):
    return " ".join(x.value for x in elements).replace("\\", "")


def test_a_limit_that_is_not_located_is_refused(open_page):
    app = open_page("conservation_limit", river="Scorff")
    assert app.metric[0].value == "not located" and app.button(key="adopt").disabled
    assert "do not locate cannot be adopted" in words(app.markdown)
    with pytest.raises(InputError, match="do not locate"):
        api.conservation_limit("Scorff", adopt=True)
    assert load_river("Scorff").version == 1


def test_the_figure_and_the_verdict_are_read_before_they_are_stored(open_page):
    before, app = api.status("Nivelle"), open_page("conservation_limit", river="Nivelle")
    app.slider[0].set_value(0.3)  # it reaches the server together with the click
    assert "just changed" in words(app.button(key="adopt").click().run().error)
    assert load_river("Nivelle").version == 1
    promised = words(x for x in app.markdown if x.value.startswith("Adopting"))
    app.button(key="adopt").click().run()
    after = api.status("Nivelle")
    assert after["limit_in_force"]["basis"] == "adopted" and after["answer"] != before["answer"]
    assert after["answer"] in promised
    (stated,) = (x for x in after["notes"] if x.startswith("The conservation limit"))
    amount = stated.split(" is ", 1)[1].rstrip(".")
    assert f"makes the limit {amount}," in promised
    assert "adopt" not in [x.key for x in app.button]  # so a second click stores nothing


@pytest.mark.parametrize("river", ["Nivelle", "No curve"])
def test_an_adopted_limit_can_be_withdrawn_without_a_curve(open_page, tmp_path, river):
    (path := tmp_path / "adopted_limit.csv").write_text("model,limit,unit\nricker,99,spawners")
    api.import_river(path, river)
    app = open_page("conservation_limit", river=river, view="many")
    assert not app.metric and load_river(river).records("adopted_limit")
    app.button(key="withdraw").click().run()
    assert not load_river(river).records("adopted_limit")
    assert "withdraw" not in [x.key for x in app.button]


def test_no_provisional_limit_is_carried_over_an_official_one(open_page):
    app = open_page("river", river="Scorff")
    next(x for x in app.radio if x.key.endswith("_kind")).set_value("carried").run()
    assert "official limit stays in force" in words(app.warning)
    next(x for x in app.button if (x.key or "").endswith("_save")).click().run()
    assert "would not change" in words(app.error) and not app.success
    assert load_river("Scorff").version == 1
