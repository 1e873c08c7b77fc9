"""Rivers and their data versions in DuckDB."""
