"""The address /presentation."""

from pages.presentation.page import presentation
from pages.shell.navigation import run_page

run_page(presentation)
