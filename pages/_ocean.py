"""The address /ocean."""

from pages.ocean.page import ocean
from pages.shell.navigation import run_page

run_page(ocean)
