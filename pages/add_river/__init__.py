"""From a name and a few figures to a verdict."""
