"""What happens if we act: the zoned life cycle and its projections."""
