"""Widgets that pages share, and the guard that every page runs under."""
