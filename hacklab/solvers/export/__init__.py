"""Writing a solver as a package for a competition."""
