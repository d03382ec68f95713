"""What every layer needs: words, errors, folders and safe writing."""
