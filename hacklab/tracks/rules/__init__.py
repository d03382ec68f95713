"""Rule sets. Each module but `rules` is one, named after it, and holds it as `RULES`."""
