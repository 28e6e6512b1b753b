"""From a trace to frames. `builder.film_of` is the way in."""
