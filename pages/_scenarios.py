"""The address /scenarios."""

from pages.scenarios.page import scenarios
from pages.shell.navigation import run_page

run_page(scenarios)
