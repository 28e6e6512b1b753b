"""A session's runs: each is solved once, and the latest few are kept."""

from __future__ import annotations

from dataclasses import dataclass, replace

import streamlit as st

from wdviz.app.session.own_rule import file_for
from wdviz.app.session.workspace import Workspace
from wdviz.app.workers.background import background, forget_job
from wdviz.app.workers.tasks import PlayerData, Run, prepared, solved, solved_by_rule, unsolved
from wdviz.formats.own.run_file import run_from_json
from wdviz.model.instance import Instance
from wdviz.model.settings import Settings

__all__ = ["Run", "is_quick", "open_run", "preview", "run_for"]

_MOST_RUNS = 10
_MOST_EDGES = 100_000  # in all the runs kept, the newest two aside


@dataclass
class _Kept:
    instance: Instance  # the workspace's own object, which makes the comparison instant
    settings: Settings
    source: bytes | None  # of a user's rule
    run: Run


def run_for(work: Workspace, settings: Settings, name: str = "solve") -> Run | None:
    """The run of the workspace's instance, or None while progress shows in the current container.

    A new request cancels the unfinished one of the same `name`.
    """
    instance, file = work.instance, file_for(settings)
    source = file.source() if file else None
    key = instance, settings, work.scale, source
    kept = [entry for entry in _kept() if (entry.settings, entry.source) == (settings, source)]
    for entry in kept:
        if (entry.instance, entry.run.scale) == (instance, work.scale):
            forget_job(name)
            return _keep(entry)
    quick = is_quick(instance)
    if moved := next((entry for entry in kept if entry.instance.problem == instance.problem), None):
        trace = replace(moved.run.trace, instance=instance)
        run = background(name, key, prepared, trace, work.scale, quick=quick)
    elif file:  # never in the server's own process, where a rule that hangs could not be stopped
        run = background(name, key, solved_by_rule, instance, settings, work.scale, file, source)
    else:
        run = background(name, key, solved, instance, settings, work.scale, quick=quick)
    if run is None:
        return None
    forget_job(name)
    return _keep(_Kept(instance, settings, source, run))


def preview(work: Workspace) -> PlayerData:
    key = work.instance, work.settings, work.scale
    if st.session_state.get("preview", (None,))[0] != key:
        st.session_state.preview = key, unsolved(*key)
    showing: PlayerData = st.session_state.preview[1]
    return showing


def open_run(work: Workspace, data: bytes) -> None:
    """Show a saved run without solving it again."""
    trace = run_from_json(data)
    work.open(trace.instance)
    work.settings = trace.settings
    run = prepared(replace(trace, instance=work.instance), work.scale)
    _kept().clear()  # an earlier run of the same instance would stand in for this one
    file = file_for(trace.settings)
    _keep(_Kept(work.instance, trace.settings, file.source() if file else None, run))


def is_quick(instance: Instance) -> bool:
    """Whether work on it is likely to be done before a worker process could start."""
    return len(instance.vertices) <= 40 and len(instance.edges) <= 500


def _keep(entry: _Kept) -> Run:
    kept = _kept()
    kept[:] = [entry, *(other for other in kept if other is not entry)][:_MOST_RUNS]
    while sum(len(old.instance.edges) for old in kept[2:]) > _MOST_EDGES:
        kept.pop()
    return entry.run


def _kept() -> list[_Kept]:
    kept: list[_Kept] = st.session_state.setdefault("runs", [])
    return kept
