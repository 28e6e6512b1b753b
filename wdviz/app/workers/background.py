"""A session's long work, with its progress on the page."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st

from wdviz.app.ui.markdown import plain
from wdviz.app.workers.job import Job, Result
from wdviz.model.errors import Cancelled

_PATIENCE_SECONDS = 0.3


def session_job(
    name: str, key: object, function: Callable[..., Result], *arguments: Any, quick: bool = False
) -> Job[Result]:
    """The session's job of this name. A different `key` cancels the last and starts anew."""
    jobs = _jobs()
    if name not in jobs or jobs[name][0] != key:
        forget_job(name)
        jobs[name] = key, Job(function, *arguments, quick=quick)
        jobs[name][1].finished.wait(_PATIENCE_SECONDS)
    return jobs[name][1]


def forget_job(name: str) -> None:
    if entry := _jobs().pop(name, None):
        entry[1].cancel()


def background(
    name: str, key: object, function: Callable[..., Result], *arguments: Any, quick: bool = False
) -> Result | None:
    """The result of `session_job`, or None while its progress shows in the current container.

    The page reruns when the job ends. A job that failed raises its error here.
    """
    job = session_job(name, key, function, *arguments, quick=quick)
    if not job.finished.is_set():
        _progress(name, job)
    elif isinstance(job.error, Cancelled):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(str(job.error))
            st.button("Start again", key=f"again {name}", on_click=forget_job, args=(name,))
    elif job.error:
        raise job.error
    else:
        return job.result
    return None


@st.fragment(run_every=0.4)
def rerun_when_finished(job: Job[Any]) -> None:
    if job.finished.is_set():
        st.rerun()


@st.fragment(run_every=0.4)
def _progress(name: str, job: Job[Any]) -> None:
    if job.finished.is_set():
        st.rerun()
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(min(1.0, job.share or 0.0), plain(job.activity))
        st.button("Cancel", key=f"cancel {name}", on_click=job.cancel)


def _jobs() -> dict[str, tuple[object, Job[Any]]]:
    jobs: dict[str, tuple[object, Job[Any]]] = st.session_state.setdefault("jobs", {})
    return jobs
