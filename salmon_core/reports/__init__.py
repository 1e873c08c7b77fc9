"""Results put into words and tables, for pages and commands alike."""
