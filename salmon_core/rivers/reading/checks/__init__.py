"""Step 5: what is impossible or odd, and the account of the file."""
