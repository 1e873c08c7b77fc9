"""Choosing between actions when stakeholders want different things (Brun 2011)."""
