"""Weighing one scenario against another: the gain, its chance and its cost.

Start with `differences.py`.
"""
