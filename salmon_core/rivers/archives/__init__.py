"""Readers for the public archives of the ORE DiaPFC observatory and of LOGRAMI."""

CREDIT = "ORE DiaPFC (Buoro, Servanty, Beaulaton & Prévost, doi:10.5281/zenodo.3275148, CC BY 4.0)"
