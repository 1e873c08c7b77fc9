"""How many fish are enough: stock-recruitment and conservation limits."""
