"""A slide is what it showed."""

from urllib.parse import parse_qsl

import pytest

from salmon_core import api
from salmon_core.dossier.slides import Slide, add_slide
from salmon_core.lifecycle.saved.records import list_scenarios


def go(app, name, **query):
    """As a link does in the same tab: the address is replaced, and the session stays."""
    app.switch_page(f"pages/_{name}.py")
    app.query_params.clear()
    app.query_params.update(query)
    return app.run()


def said(app):
    return next(x.value for x in app.markdown if x.value.startswith("#####")).removeprefix("##### ")


@pytest.mark.parametrize(
    ("kind", "name", "shown", "later"),
    [
        ("scenario", "scenarios", {"passage": "1"}, {"stocking": "2", "view": "zones"}),
        ("decision", "decision", {"limit": "300"}, {"limit": "900", "survival": "1"}),
        ("forecast", "next_season", {"catch_rate": "0.3"}, {"risk": "0.6", "quota": "5"}),
        ("limit", "conservation_limit", {"risk": "0.3"}, {"threshold": "0.3", "view": "many"}),
    ],
)
def test_open_mixes_in_none_of_the_visitors_choices(open_page, kind, name, shown, later):
    app = open_page(name, river="Nivelle" if name != "scenarios" else "Allier", **shown)
    before, address = (said(app), [x.value for x in app.metric]), dict(app.query_params)
    app.button(key=f"add_slide_{kind}").click().run()
    assert dict(go(app, name, **later).query_params) != address
    link = go(app, "presentation").get("page_link")[0].proto
    go(app, name, **dict(parse_qsl(link.query_string)))
    assert (said(app), [x.value for x in app.metric]) == before
    assert dict(app.query_params) == address and not any("link" in x.value for x in app.info)


def test_a_usual_slide_opens_on_its_own_view_in_the_visitors_language(open_page):
    add_slide("Allier", Slide("helping", address={"lang": "en"}))
    app = open_page("presentation", river="Allier", lang="fr")
    go(app, "decision", **dict(parse_qsl(app.get("page_link")[0].proto.query_string)))
    assert app.button(key="add_slide_decision").label == "Ajouter"


def test_deleting_a_scenario_names_its_slides_and_the_show_goes_on(open_page, salar):
    for name, passage in (("Dam", 1), ("Half", 0.5)):
        api.project("Allier", passage=passage, save_as=name)
    dam, half = (x.id for x in list_scenarios("Allier"))
    add_slide("Allier", Slide("scenario", {"levers": {"passage": 1}, "saved": dam}))
    add_slide("Allier", Slide("comparison", {"ids": [dam]}))
    add_slide("Allier", Slide("comparison", {"ids": [dam, half]}))
    before = said(open_page("presentation", river="Allier", present="1"))
    app = open_page("scenarios", river="Allier", view="saved", compare="")
    warned = " ".join(x.value for x in app.markdown).replace("\\", "")
    assert "Slides 1, 2, 3 of the presentation use" in warned and "Slide 3 of" in warned
    app.button(key=f"delete_{dam}").click().run()

    app = open_page("presentation", river="Allier", present="1")
    assert said(app) == before and "same levers run on the latest" in app.markdown[-1].value
    app.button(key="next").click().run()
    assert "2/2" in app.header[0].value.replace("\\", "")
    assert "1 scenario of this comparison was deleted" in app.markdown[-1].value
    assert "Slide 3 of" in salar("scenarios", "Allier", "--delete", "Half")["warnings"][0]
