"""The pseudo-Boolean track: constraints become clauses, and the objective many calls to solve."""
