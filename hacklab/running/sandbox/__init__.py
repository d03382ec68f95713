"""Keeping a run within its limits, and away from files that it may not see."""
