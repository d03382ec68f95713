"""Hacks, their builds and their export, and every other solver that can be run."""
