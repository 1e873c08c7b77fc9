"""Abundance from field counts: one model for each survey design."""
