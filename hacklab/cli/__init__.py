"""The command line: it takes input and shows results, and `hacklab.lab` does the work."""
