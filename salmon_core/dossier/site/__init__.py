"""A round as a static site, which loads nothing and needs no server."""
