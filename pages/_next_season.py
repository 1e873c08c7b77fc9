"""The address /next_season."""

from pages.forecast.page import next_season
from pages.shell.navigation import run_page

run_page(next_season)
