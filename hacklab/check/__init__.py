"""Whether a hack is sound, and whether it does anything."""
