"""The address /abundance."""

from pages.abundance.page import abundance
from pages.shell.navigation import run_page

run_page(abundance)
