"""Frames as the data and the page of the player. Its scripts are in `view/static`."""
