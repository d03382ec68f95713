"""Building a patched base into a solver, in the sandbox and cached by content."""
