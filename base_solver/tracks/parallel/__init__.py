"""The parallel track: a portfolio of solvers, one process each, that share clauses."""
