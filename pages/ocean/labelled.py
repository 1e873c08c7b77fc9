"""Charts and tables that say so when their stock is simulated."""

import pandas as pd
import plotly.graph_objects as go

from pages.widgets import results, sections, text
from salmon_core.common.theme import stamped
from salmon_core.ocean.answer import Stock
from salmon_core.ocean.wording import stock_label
from salmon_core.section import Section


def chart(stock: Stock, figure: go.Figure, name: str, description: str) -> None:
    results.chart(stamped(figure, stock_label(stock)), name, description)


def table(stock: Stock, frame: pd.DataFrame, name: str) -> None:
    results.folded_table(frame.assign(source=stock_label(stock) or stock.name), stock.name, name)


def doubts(section: Section) -> None:
    text.warning(section.caveat)
    sections.rests_on(section)
