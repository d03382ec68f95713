"""Instances and suites: files, generators, scrambles, subsets and downloads."""
