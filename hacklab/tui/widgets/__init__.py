"""Parts of a screen that know nothing of the page they are on."""
