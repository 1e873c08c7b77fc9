"""The address /river."""

from pages.river.page import river_page
from pages.shell.navigation import run_page

run_page(river_page)
