"""The player inside the app: one keyed component that outlives every rerun."""

from __future__ import annotations

from typing import Any

import streamlit as st

from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount, news
from wdviz.app.workers.tasks import PlayerData


def follow_browser(work: Workspace) -> None:
    """Learn where the user has paused. Call this before anything reads the step."""
    position = news("stage", "position")
    # A step in the last run means nothing once the instance or the settings have changed.
    showing = st.session_state.get("showing")
    if position and showing == (position["token"], work.instance, work.settings):
        work.step = st.session_state.browser_step = position["step"]


def shows_costs() -> bool:
    """Whether they are switched on in the player. The browser says so with each pause."""
    position = st.session_state.get("stage", {}).get("position")
    return bool(position and position.get("costs"))


def has_shown(work: Workspace) -> bool:
    """Whether the player has been fitted to this graph."""
    return bool(st.session_state.get("camera shown") == work.camera)


def show_player(work: Workspace, run: PlayerData, family: dict[str, Any] | None) -> None:
    data = _data(work, run, run.step(work.step))
    data |= {"family": family, "follows": st.session_state.get("looks", 0)}
    messages = {f"on_{name}_change": lambda: None for name in ("position", "missing")}
    mount("mountStage", "stage", data, **messages)
    _note_shown(work, run)


def data_ahead(work: Workspace, beginning: PlayerData, step: int) -> dict[str, Any]:
    """For a part of the film that `show_player` is to send next."""
    number = st.session_state.looks = st.session_state.get("looks", 0) + 1
    data = _data(work, beginning, step) | {"number": number}
    _note_shown(work, beginning)
    return data


def _data(work: Workspace, run: PlayerData, step: int) -> dict[str, Any]:
    """A film is sent once; the browser asks again if it has missed it."""
    sent, *_ = st.session_state.get("showing", (None,))
    arrived = not news("stage", "missing") and sent == run.token
    if step != st.session_state.get("browser_step"):
        st.session_state.seeks = st.session_state.get("seeks", 0) + 1
        st.session_state.browser_step = step
    return {
        "token": run.token,
        "payload": None if arrived else run.payload,
        "camera": work.camera,
        "step": step,
        "seeks": st.session_state.seeks,
    }


def _note_shown(work: Workspace, run: PlayerData) -> None:
    st.session_state.showing = run.token, work.instance, work.settings
    st.session_state["camera shown"] = work.camera
