"""The address /overview."""

from pages.overview.page import overview
from pages.shell.navigation import run_page

run_page(overview)
