"""The life cycle of a river divided into zones, after Legrand & Prévost (2015)."""
