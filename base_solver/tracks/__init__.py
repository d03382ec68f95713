"""One driver for each kind of problem. Each uses the solver of core/ as its engine."""
