"""A short local search, which finds phases for a member of a portfolio to start from."""
