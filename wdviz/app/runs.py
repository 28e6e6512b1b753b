"""The workspace's run, solved once and kept ready for the player."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.algorithms import run, with_families
from wdviz.analysis.verify import Verdict
from wdviz.app.workspace import Workspace
from wdviz.formats.run_file import run_from_json
from wdviz.model.trace import Trace
from wdviz.view.family import Families
from wdviz.view.film import film_of
from wdviz.view.frames import Film
from wdviz.view.payload import families_data, film_data, to_json
from wdviz.view.text import Names

SMALL_VERTICES = 60  # up to here, all families are sent at once and the run is verified unasked


@dataclass
class Run:
    trace: Trace
    scale: float
    token: str = field(default_factory=lambda: uuid4().hex)
    verdict: Verdict | None = None

    @property
    def small(self) -> bool:
        return len(self.trace.instance.vertices) <= SMALL_VERTICES

    @cached_property
    def names(self) -> Names:
        return Names(self.trace.instance)

    @cached_property
    def film(self) -> Film:
        return film_of(self.trace, self.scale)

    @cached_property
    def families(self) -> Families:
        return Families(self.trace, self.film.drawing)

    @cached_property
    def payload(self) -> str:
        known = range(len(self.trace.iterations)) if self.small else ()
        families = families_data({i: self.families.of(i) for i in known})
        return to_json({"film": film_data(self.film), "families": families})

    def step(self, wanted: int | None) -> int:
        return self.film.opening if wanted is None else min(wanted, len(self.film.frames) - 1)

    def family_at(self, step: int) -> dict[str, Any] | None:
        """What the payload of a large run leaves out."""
        index = self.film.frames[step].iteration
        return (
            None if self.small or index is None else families_data({index: self.families.of(index)})
        )


def open_run(work: Workspace, data: bytes) -> None:
    """Show a saved run without solving it again."""
    trace = run_from_json(data)
    work.open(trace.instance)
    work.settings = trace.settings
    st.session_state.run = Run(replace(trace, instance=work.instance), work.scale)


def current_run(work: Workspace) -> Run:
    """Shows progress in the current container while it solves."""
    last: Run | None = st.session_state.get("run")
    if last and (last.trace.instance, last.trace.settings, last.scale) == (
        work.instance,
        work.settings,
        work.scale,
    ):
        return last
    bar = st.empty()

    def report(activity: str, share: float | None) -> None:
        if len(work.instance.vertices) > 30:
            bar.progress(share or 0.0, activity)

    trace = run(work.instance, work.settings, report)
    if len(work.instance.vertices) <= SMALL_VERTICES:
        trace = with_families(trace, report)
    bar.empty()
    st.session_state.run = fresh = Run(trace, work.scale)
    return fresh
