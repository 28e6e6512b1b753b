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


def show_player(work: Workspace, run: PlayerData, family: dict[str, Any] | None) -> None:
    """Show the run. A film is sent once; the browser asks again if it has missed it."""
    sent, *_ = st.session_state.get("showing", (None,))
    arrived = not news("stage", "missing") and sent == run.token
    step = run.step(work.step)
    if step != st.session_state.get("browser_step"):
        st.session_state.seeks = st.session_state.get("seeks", 0) + 1
        st.session_state.browser_step = step
    data = {
        "token": run.token,
        "payload": None if arrived else run.payload,
        "camera": work.camera,
        "step": step,
        "seeks": st.session_state.seeks,
        "family": family,
    }
    mount(
        "mountStage",
        "stage",
        data,
        on_position_change=lambda: None,
        on_missing_change=lambda: None,
    )
    st.session_state.showing = run.token, work.instance, work.settings
