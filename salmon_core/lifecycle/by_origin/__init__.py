"""Brun's (2011) life cycle: eggs to parr by zone, then parr to adults by origin."""
