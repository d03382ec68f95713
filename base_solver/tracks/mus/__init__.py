"""Finds a minimal unsatisfiable subset (MUS) of clauses, or of groups of clauses."""
