"""A CDCL solver that makes the same search as MiniSat 2.2.0."""
