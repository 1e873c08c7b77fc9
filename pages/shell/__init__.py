"""What surrounds every page: navigation, access, links and style.

Start with `navigation.py`.
"""
