"""The address /data."""

from pages.data.page import data
from pages.shell.navigation import run_page

run_page(data)
