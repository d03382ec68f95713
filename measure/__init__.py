"""Benchmarks of hacklab itself: each gives a ratio to a peer measured in the same run."""
