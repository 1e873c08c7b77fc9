"""The tidy tables, their validation, and readers for files."""
