"""After an edit of a small graph, the iteration in view is shown before the rest is made."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Any

from wdviz.app.pages.run.bookmark import bookmark, nearest_step
from wdviz.app.pages.run.player import data_ahead, has_shown
from wdviz.app.session.runs import new_trace, outlines_for
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount
from wdviz.app.workers.tasks import PlayerData, families_on
from wdviz.model.residual import Residual
from wdviz.model.trace import Trace
from wdviz.rounding.families import with_families
from wdviz.view.frames.builder import FrameBuilder
from wdviz.view.frames.outlines import Outlines
from wdviz.view.player.payload import families_data, film_data, to_json

_HEAD_START_SECONDS = 0.08  # further work would slow its sending, and its drawing on few cores


def show_first_look(work: Workspace) -> None:
    """Call this before any other element, which the browser would draw first."""
    look = first_look(work)
    mount("mountLook", "look", {"look": look, "isRunView": work.view == "Run"})
    if look:
        let_it_arrive()


def first_look(work: Workspace) -> dict[str, Any] | None:
    """The player's data. It takes some only once a rerun, so another component must carry this."""
    if work.view != "Run" or work.step is not None or not has_shown(work):
        return None
    mark = bookmark(work)
    last = mark.place.iteration if mark.place else 0
    if last is None:
        return None
    trace = new_trace(work)
    if trace is None or trace.status != "solved" or not trace.iterations:
        return None
    look = beginning(trace, last, work.scale, outlines_for(work.instance, work.scale), mark.name)
    return data_ahead(work, look, nearest_step(look.film, mark.place) if mark.place else 0)


def let_it_arrive() -> None:
    time.sleep(_HEAD_START_SECONDS)


def beginning(
    trace: Trace, last: int, scale: float, outlines: Outlines | None, graph: str
) -> PlayerData:
    """The film up to the end of iteration `last`, with that iteration's family."""
    film = _Beginning(trace, scale, last).film()
    so_far = with_families(replace(trace, iterations=trace.iterations[: last + 1]))
    index = len(so_far.iterations) - 1
    family = families_on(so_far, film, outlines).of(index)
    data = film_data(film) | {"unfinished": True, "graph": graph}
    return PlayerData(film, to_json({"film": data, "families": families_data({index: family})}))


class _Beginning(FrameBuilder):
    def __init__(self, trace: Trace, scale: float, last: int) -> None:
        super().__init__(trace, scale)
        self._last = last

    def show_iteration(self, index: int, state: Residual) -> None:
        if index <= self._last:
            super().show_iteration(index, state)

    def show_moves(self) -> None:
        pass

    def show_ending(self) -> None:
        pass
