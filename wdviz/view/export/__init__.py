"""A run as files to hand on.

`pictures` lays a step out once, as a list of `marks`, and each medium has a thin back end.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wdviz.model.trace import Trace
    from wdviz.view.frames.film import Film


def first_solution(film: Film) -> int:
    """The step that shows the first x*, or the film's opening if there is none."""
    steps = (step for step, frame in enumerate(film.frames) if frame.iteration is not None)
    return next(steps, film.opening)


def graph_svg(
    trace: Trace,
    step: int | None = None,
    theme: str = "light",
    *,
    size: tuple[int, int] = (800, 500),
    labels: bool = True,
) -> str:
    """The bare graph of one step as SVG. Steps count from 0, and −1 is the last.

    Without a step it shows the first x*. `labels=False` leaves out all text, for a thumbnail.
    """
    from wdviz.view.export.pictures import thumbnail
    from wdviz.view.export.svg import to_svg
    from wdviz.view.frames import film_of
    from wdviz.view.frames.family import Families

    film = film_of(trace)
    step = first_solution(film) if step is None else range(len(film.frames))[step]
    return to_svg(thumbnail(film, Families(trace, film.drawing), step, size, labels=labels), theme)
