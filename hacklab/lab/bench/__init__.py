"""A bench from its plan to its outcome."""
