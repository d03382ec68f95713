"""Everything that can be run: builds of hacks, portfolios and external programs."""
