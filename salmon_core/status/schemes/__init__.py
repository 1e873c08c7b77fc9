"""Compliance schemes: their statistics, and which one a river is judged by."""
