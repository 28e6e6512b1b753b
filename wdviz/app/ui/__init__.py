"""What every page is built with: the layout, bound widgets and the browser's components."""
