"""The Python API: the one door for the command line, the TUI and notebooks."""
