"""The database of runs, and the questions that are put to it."""
