"""The parts of the Ocean page."""
