"""The codes of links and of saved work. A worker makes and reads those of large graphs."""

from __future__ import annotations

import streamlit as st

from wdviz.app.workers import tasks
from wdviz.app.workers.background import forget_job, quietly, session_job, show_progress
from wdviz.app.workers.job import Job
from wdviz.formats.own.link_code import Stored, encode
from wdviz.model.errors import InputError

_UNPACKING = "unpacking"


def encoded(stored: Stored, name: str = "") -> str | None:
    """None until a worker has made it. The page then reruns. Each `name` has its own job."""
    if not tasks.is_huge(stored.instance):
        return encode(stored)
    return quietly(f"code {name}", "keep a graph in the browser", stored, tasks.encoded, stored)


def is_decoded(code: str, most_bytes: int) -> bool:
    """Ask in each rerun until it is. `show_decoding` shows the progress meanwhile."""
    job = _job(code, most_bytes)
    if not job.is_over:
        st.session_state[_UNPACKING] = job
    return job.is_over


def decoded(code: str, most_bytes: int) -> Stored:
    """Once `is_decoded` has said so."""
    job = _job(code, most_bytes)
    forget_job(f"{_UNPACKING} {most_bytes}")
    if job.result is None:
        raise InputError(str(job.error))
    return job.result


def show_decoding() -> None:
    if job := st.session_state.pop(_UNPACKING, None):
        show_progress(_UNPACKING, job)


def _job(code: str, most_bytes: int) -> Job[Stored]:
    name = f"{_UNPACKING} {most_bytes}"  # a link and saved work can arrive together
    return session_job(name, code, tasks.decoded, code, most_bytes, quick=True, chore=True)
