"""The yearly round: every river graded, reviewed, and frozen with its rule."""
