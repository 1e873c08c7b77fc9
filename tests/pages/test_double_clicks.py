from salmon_core import api
from salmon_core.dossier.slides import Slide, list_slides, start_slides
from salmon_core.lifecycle.saved.records import list_scenarios


def test_a_second_click_adds_no_slide_but_another_chart_does(open_page):
    app = open_page("next_season", river="Scorff")
    app.text_area(key="slide_note_forecast").set_value("First")
    for _click in range(2):
        app.button(key="add_slide_forecast").click().run()
    assert "slide 1" in app.success[0].value
    app.slider[0].set_value(0.4).run().button(key="add_slide_forecast").click().run()
    start_slides("Scorff", [Slide("status")])
    assert [(x.note, x.settings["risk"]) for x in list_slides("Scorff")] == [
        ("First", 0.25),
        ("", 0.4),
    ]


def test_a_second_click_makes_no_second_copy_until_the_first_is_gone(open_page):
    api.project("Allier", save_as="Today")
    app = open_page("scenarios", river="Allier", view="saved", compare="")
    key = f"duplicate_{list_scenarios('Allier')[0].id}"
    for _round in range(2):
        app.button(key=key).click().run().button(key=key).click().run()
        assert [x.name for x in list_scenarios("Allier")] == ["Today", "Today (2)"]
        api.delete_scenario("Allier", "Today (2)")
