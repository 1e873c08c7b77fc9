"""The `salar` command."""
