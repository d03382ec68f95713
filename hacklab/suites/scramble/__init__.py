"""Scrambles: the same problem with other names and in another order."""
