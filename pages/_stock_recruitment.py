"""The address /stock_recruitment, which has moved."""

from functools import partial

from pages.shell.navigation import lead_on, run_page

run_page(partial(lead_on, "stock_recruitment"))
