"""A formula whose clauses come in groups: the part of finding a MUS that has to be fast."""
