"""A session's runs: each is solved once, and the latest few are kept."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from wdviz.app.session.own_rule import file_for
from wdviz.app.session.switching import to_draw
from wdviz.app.session.workspace import Workspace
from wdviz.app.workers.background import background, forget_job, has_job, quietly, session_job
from wdviz.app.workers.job import Job, Result
from wdviz.app.workers.tasks import (
    PlayerData,
    Run,
    is_huge,
    is_large,
    is_quick,
    prepared,
    redrawn,
    solved,
    solved_by_rule,
    traced,
    unsolved,
    vertices_only,
    with_names,
)
from wdviz.model.instance import Instance
from wdviz.model.settings import Settings
from wdviz.model.trace import Trace
from wdviz.view.frames.outlines import Outlines

__all__ = ["Run", "chore_on", "is_large", "is_quick", "kept_run", "open_run", "preview", "run_for"]

_MOST_RUNS = 10
_MOST_EDGES = 100_000  # in all the runs kept, the newest two aside


@dataclass
class _Kept:
    instance: Instance  # the workspace's own object, which makes the comparison instant
    settings: Settings
    source: bytes | None  # of a user's rule
    run: Run


def run_for(
    work: Workspace, settings: Settings, name: str = "solve", instance: Instance | None = None
) -> Run | None:
    """The run of an instance, by default the workspace's, or None while its progress shows here.

    A new request cancels the unfinished one of the same `name`.
    """
    instance, file = instance or work.instance, file_for(settings)
    source = file.source() if file else None
    key = instance, settings, work.scale, source
    kept = [entry for entry in _kept() if (entry.settings, entry.source) == (settings, source)]
    for entry in kept:
        if (entry.instance, entry.run.scale) == (instance, work.scale):
            _forget_jobs(name)
            return _keep(entry)
    quick = is_quick(instance)
    if moved := next((entry for entry in kept if entry.instance.problem == instance.problem), None):
        run = background(name, key, redrawn, moved.run, instance, work.scale, quick=quick)
    elif file:  # never in the server's own process, where a rule that hangs could not be stopped
        run = background(name, key, solved_by_rule, instance, settings, work.scale, file, source)
    elif quick:  # in two jobs, each with its own time in this process
        trace = background(f"{name} trace", key, traced, instance, settings, quick=True)
        run = background(name, key, _preparing(trace, work.scale), quick=True) if trace else None
    else:
        forget_job(f"{name} trace")
        run = background(name, key, solved, instance, settings, work.scale)
    if run is None:
        return None
    _forget_jobs(name)
    return _keep(_Kept(instance, settings, source, run))


def is_new_and_quick(work: Workspace) -> bool:
    """Whether `run_for` is about to solve in this process."""
    instance, settings = work.instance, work.settings
    key = instance, settings, work.scale, None
    if not is_quick(instance) or settings.rule_name or has_job("solve trace", key):
        return False
    wanted = settings, instance.problem
    return all((old.settings, old.instance.problem) != wanted for old in _kept())


def outlines_for(instance: Instance, scale: float) -> Outlines | None:
    """Most tight sets outlast an edit, and so do their outlines unless a vertex has moved."""

    def places(instance: Instance) -> list[tuple[float | None, float | None]]:
        return [(vertex.x, vertex.y) for vertex in instance.vertices]

    alike = (old.run for old in _kept() if places(old.instance) == places(instance))
    return next((run.families.outlines for run in alike if run.scale == scale), None)


def kept_run(instance: Instance, settings: Settings) -> Run | None:
    """The latest run of these, with any picks, if it is still kept."""
    rules = settings.overridden(choices=())
    alike = (entry for entry in _kept() if entry.settings.overridden(choices=()) == rules)
    return next((entry.run for entry in alike if entry.instance == instance), None)


def preview(work: Workspace) -> PlayerData:
    key = work.instance, to_draw(work.settings, work.instance), work.scale
    huge = is_huge(work.instance)
    if huge and (whole := quietly("preview", "draw the edges", key, unsolved, *key)):
        return whole
    if st.session_state.get("preview", (None,))[0] != key:
        st.session_state.preview = key, (vertices_only if huge else unsolved)(*key)
    showing: PlayerData = st.session_state.preview[1]
    return showing


def open_run(work: Workspace, run: Run) -> None:
    """Show a saved run without solving it again."""
    settings = run.trace.settings
    work.open(run.trace.instance)
    work.settings = settings
    _kept().clear()  # an earlier run of the same instance would stand in for this one
    file = file_for(settings)
    _keep(_Kept(work.instance, settings, file.source() if file else None, run))


def chore_on(
    run: Run, name: str, key: object, function: Callable[..., Result], *arguments: Any
) -> tuple[Job[Any], Result | None]:
    """Have a worker call `function(run, *arguments, progress)`: the job, and its result if any.

    A set gets its name when it is first shown, so the names travel there and back.
    """
    while True:
        named = run.families.named_later
        job = session_job(
            name, (run.token, key), with_names, function, run, named, *arguments, chore=True
        )
        if job.result is None:
            return job, None
        result, theirs = job.result
        if all(ours == its for ours, its in zip(named, theirs, strict=False)):
            run.families.named_later = max(named, theirs, key=len)
            return job, result
        forget_job(name)  # other sets have been given these names meanwhile


def _preparing(trace: Trace, scale: float) -> Callable[..., Run]:
    return partial(prepared, trace, scale, outlines=outlines_for(trace.instance, scale))


def _forget_jobs(name: str) -> None:
    forget_job(name)
    forget_job(f"{name} trace")


def _keep(entry: _Kept) -> Run:
    kept = _kept()
    kept[:] = [entry, *(other for other in kept if other is not entry)][:_MOST_RUNS]
    while sum(len(old.instance.edges) for old in kept[2:]) > _MOST_EDGES:
        kept.pop()
    return entry.run


def _kept() -> list[_Kept]:
    kept: list[_Kept] = st.session_state.setdefault("runs", [])
    return kept
