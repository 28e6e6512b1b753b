"""After an edit of a small graph, the iteration in view is shown before the rest is made."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

from wdviz.algorithms import algorithm_of, as_run, run
from wdviz.algorithms.base import Algorithm
from wdviz.app.pages.run.bookmark import bookmark, nearest_step
from wdviz.app.pages.run.player import data_ahead, has_shown
from wdviz.app.session.runs import is_new_and_quick, outlines_for
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount
from wdviz.app.workers.tasks import PlayerData, families_on
from wdviz.explain.cards import Bar, Card
from wdviz.explain.charging import charges
from wdviz.model.errors import Cancelled, WdvizError
from wdviz.model.instance import Instance
from wdviz.model.residual import Residual
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace
from wdviz.rounding.families import with_families
from wdviz.view.frames.builder import FrameBuilder
from wdviz.view.frames.film import Film
from wdviz.view.frames.outlines import Outlines
from wdviz.view.player.payload import families_data, film_data, to_json

_MOST_CPU_SECONDS = 0.3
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
    shown = st.session_state.showing[1:] == (work.instance, work.settings)
    if last is None or shown or not is_new_and_quick(work):
        return None
    trace = solved_as_far_as(last, work.instance, work.settings)
    if trace is None or trace.status != "solved" or not trace.iterations:
        return None
    outlines, is_whole = outlines_for(work.instance, work.scale), trace.guarantee is not None
    look = beginning(trace, last, work.scale, outlines, mark.name, is_whole=is_whole)
    return data_ahead(work, look, nearest_step(look.film, mark.place) if mark.place else 0)


def let_it_arrive() -> None:
    time.sleep(_HEAD_START_SECONDS)


def solved_as_far_as(last: int, instance: Instance, settings: Settings) -> Trace | None:
    """The run's iterations up to `last`, or None if they cannot be had at once."""
    algorithm, deadline = algorithm_of(settings), time.thread_time() + _MOST_CPU_SECONDS

    def hurry(activity: str, share: float | None) -> None:
        if time.thread_time() > deadline:
            raise Cancelled

    def finished(left: Residual, iterations: int) -> bool:
        return iterations > last or algorithm.finished(left, iterations)

    if not algorithm.has_lp or any(need(instance) for need in algorithm.all_needs(settings)):
        return None
    with suppress(WdvizError):  # the whole run will report it
        # Moves after the loop can change the drawing, and only a few algorithms find orientations.
        if algorithm.afterwards is not Algorithm.afterwards or settings.problem == "orientation":
            return run(instance, settings, hurry)
        brief = replace(algorithm, finished=finished, guarantee=lambda _: None)
        return brief.run(instance, as_run(settings), hurry, record_rounds=False)
    return None


def beginning(
    trace: Trace,
    last: int,
    scale: float,
    outlines: Outlines | None,
    graph: str,
    *,
    is_whole: bool = True,
) -> PlayerData:
    """The film up to the end of iteration `last`, with that iteration's family."""
    film = _Beginning(trace, scale, last).film()
    film = film if is_whole else _with_room_in_accounts(film, trace)
    so_far = with_families(replace(trace, iterations=trace.iterations[: last + 1]))
    index = len(so_far.iterations) - 1
    family = families_on(so_far, film, outlines).of(index)
    data = film_data(film) | {"unfinished": True, "graph": graph}
    return PlayerData(film, to_json({"film": data, "families": families_data({index: family})}))


def _with_room_in_accounts(film: Film, trace: Trace) -> Film:
    """The bars' scale is set by the whole run, in which the LP pays about its first value."""
    paid = sum(charge.charged for charge in charges(trace))
    share = float(paid / trace.lp_value) if trace.lp_value and 0 < paid < trace.lp_value else 1

    def shorter(card: Card) -> Card:
        bars = (bar for bar in card.blocks if isinstance(bar, Bar))
        return replace(card, blocks=tuple(replace(bar, share=bar.share * share) for bar in bars))

    frames = (replace(each, account=each.account and shorter(each.account)) for each in film.frames)
    return replace(film, frames=tuple(frames))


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
