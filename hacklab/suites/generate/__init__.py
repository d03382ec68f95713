"""Generated instances: the families, and the tools that they are written with."""
