"""The film of a run, whichever algorithm made it."""

from __future__ import annotations

from wdviz.model.trace import Trace
from wdviz.view.frames import Film
from wdviz.view.storyboard import Storyboard


def film_of(trace: Trace, scale: float | None = None) -> Film:
    """`scale` is as `layout.drawing_scale` gives it; pass it to keep it while a graph is edited."""
    return Storyboard(trace, scale).film()
