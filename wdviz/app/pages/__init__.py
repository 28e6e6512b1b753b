"""One module or folder for each view in the top bar."""
