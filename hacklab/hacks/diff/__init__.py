"""Reading, applying, writing and merging unified diffs."""
