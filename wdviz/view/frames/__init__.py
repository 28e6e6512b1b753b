"""The film of a run, whichever algorithm made it."""

from __future__ import annotations

from wdviz.model.trace import Trace
from wdviz.view.frames.film import Film


def film_of(trace: Trace, scale: float | None = None) -> Film:
    """`scale` is as `layout.drawing_scale` gives it; pass it to keep it while a graph is edited."""
    from wdviz.view.classics import BOARDS

    return BOARDS[trace.settings.algorithm](trace, scale).film()
