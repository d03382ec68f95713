"""Where the time goes, from samples of the compiled solver's call stack."""
