"""Downloading instances."""
