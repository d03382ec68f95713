"""Kinds of problem and sets of rules: how a solver is called, and how its run is judged."""
