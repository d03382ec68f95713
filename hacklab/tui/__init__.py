"""The terminal interface. It shows things and takes input; `hacklab.lab` does the work."""
