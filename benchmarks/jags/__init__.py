"""Salar against JAGS, on the same models and data."""
