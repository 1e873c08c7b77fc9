"""Stamps, labels and bands, as Plotly draws them."""

import io
from itertools import combinations

import pandas as pd
import pytest
from PIL import Image
from plotly.offline import get_plotlyjs

from salmon_core.abundance.figures import series_figure
from salmon_core.common import theme

pytestmark = pytest.mark.browser
STAMP = (
    "Données simulées · Limite provisoire · Repose sur un chiffre supposé · Barème de la Norvège"
)
SUMMARY = pd.DataFrame({"q025": 100, "median": 700, "q975": 900}, range(2000, 2021))
PHONE, DESKTOP = 358, 1248  # less the page's padding
BOXES = """selector => [...document.querySelectorAll(selector)]
  .map(x => x.getBoundingClientRect().toJSON())"""


def fan():
    names = ("Today's management", "Ce scénario", "Limite de conservation")
    lines = [theme.line(SUMMARY.index, SUMMARY["median"], name) for name in names]
    note = {"x": 2005, "y": 300, "text": "Observed"}
    traces = [theme.band(SUMMARY, "Futures"), *lines]
    return theme.figure(theme.labelled_plot(traces, lines, "Fish", 1000, 350, annotations=[note]))


def with_legend():
    return series_figure({f"A series with a long name, {n}": SUMMARY for n in range(3)}, "Fish")


def draw(page, figure, width, background="#fff"):
    page.set_content(
        f"<body style='margin:0;background:{background}'><div style='width:{width}px'>"
    )
    page.add_script_tag(content=get_plotlyjs())
    drawn = figure.to_plotly_json()
    drawn["layout"] |= dict.fromkeys(("paper_bgcolor", "plot_bgcolor"), background)
    drawn["config"] = {
        "displayModeBar": True,
        "displaylogo": False,
        "modeBarButtons": [["toImage"]],
    }
    page.evaluate("async x => { await Plotly.newPlot(document.querySelector('div'), x) }", drawn)


def overlap(one, other):
    return all(
        min(one[end], other[end]) - max(one[start], other[start]) > 2
        for start, end in (("left", "right"), ("top", "bottom"))
    )


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("make", [fan, with_legend])
def test_a_stamp_and_labels_are_whole_and_cover_nothing(page, make, width):
    figure = theme.stamped(make(), STAMP)
    draw(page, figure, width)
    boxes = page.evaluate(BOXES, ".gtitle, .textpoint text, .legend .bg")
    (stamp,), (plot,), (bar,) = (
        page.evaluate(BOXES, x) for x in (".gtitle", ".nsewdrag", ".modebar-btn")
    )
    assert not any(overlap(*pair) for pair in combinations(boxes, 2)) and not overlap(stamp, bar)
    assert stamp["bottom"] <= plot["top"]
    assert all(x["left"] >= 0 and x["right"] <= width and x["top"] >= 0 for x in boxes)
    assert plot["width"] > 0.55 * width and plot["height"] > 240
    assert "".join(page.locator(".gtitle").text_content().split()) == "".join(STAMP.split())
    assert page.locator(".annotation").count() == (make is fan)


@pytest.mark.parametrize("background", ["#ffffff", "#0e1117"])
def test_a_band_stands_out_from_the_page(page, background):
    draw(page, fan(), DESKTOP, background)
    (plot,) = page.evaluate(BOXES, ".nsewdrag")
    picture = Image.open(io.BytesIO(page.screenshot())).convert("L")
    inside, outside = (
        picture.getpixel((plot["left"] + 0.7 * plot["width"], plot["bottom"] - y * plot["height"]))
        for y in (0.5, 0.95)
    )
    assert abs(inside - outside) >= 25  # of 255 levels of grey
