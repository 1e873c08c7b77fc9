"""The address /conservation_limit."""

from pages.recruitment.page import conservation_limit
from pages.shell.navigation import run_page

run_page(conservation_limit)
