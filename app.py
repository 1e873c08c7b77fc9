"""Salar's entry script. Start it with `salar serve`."""

from pages.shell.navigation import run_current_page

run_current_page()
