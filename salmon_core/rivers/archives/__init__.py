"""Readers for the public archives of the ORE DiaPFC observatory and of LOGRAMI."""
