"""Salar's entry script. Start it with `salar serve`."""

from pages.components.navigation import run_current_page

run_current_page()
