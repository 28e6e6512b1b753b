"""Many tests read the films of the same seeded runs."""

from weakref import finalize

from wdviz.view.frames import builder

_films = {}


def film_of(trace):
    """Made once for as long as this very trace lives. Not for a test that patches the view."""
    if id(trace) not in _films:
        _films[id(trace)] = builder.film_of(trace)
        finalize(trace, _films.pop, id(trace))
    return _films[id(trace)]
