"""An outcome as a file: a page, a table or a plot."""
