"""The address /decision."""

from pages.decision.page import decision
from pages.shell.navigation import run_page

run_page(decision)
