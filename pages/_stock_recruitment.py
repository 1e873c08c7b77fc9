"""The address /stock_recruitment."""

from pages.recruitment.curve_page import stock_recruitment
from pages.shell.navigation import run_page

run_page(stock_recruitment)
