"""What a life cycle says of the years gone by, and how well it would have forecast them."""
