"""The search over time, from a copy of the solver that takes notes at each conflict."""
