"""One module for each page of the terminal interface, and the dialogs that it opens."""
