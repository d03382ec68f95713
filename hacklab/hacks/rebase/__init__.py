"""Moving a hack from one base to another without changing what it does."""
