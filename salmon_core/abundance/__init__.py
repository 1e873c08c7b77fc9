"""How many fish there are: yearly series and what follows from them."""
