"""The address /add_river."""

from pages.add_river.page import add_river
from pages.shell.navigation import run_page

run_page(add_river)
