"""The player inside the app: one keyed component that outlives every rerun."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import streamlit as st

from wdviz.app.prepared import Showing
from wdviz.app.workspace import Workspace
from wdviz.view.assets import script, stylesheet

STATIC = Path(__file__).parent / "static"

_MOUNT = """export default async (component) => {
  while (!globalThis.wdviz) await new Promise((loaded) => setTimeout(loaded, 15));
  globalThis.wdviz.%s(component);
};"""


def load_scripts() -> None:
    """Send the scripts through a constant element of their own, so that they travel once."""
    code = f"if (!globalThis.wdviz) {script(STATIC)}\nexport default () => {{}};"
    st.components.v2.component(
        "wdviz_scripts", js=code, css=stylesheet(STATIC), isolate_styles=False
    )(key="scripts")


def mount(function: str, key: str, data: dict[str, Any], **callbacks: Any) -> None:
    """Place a component that is drawn by an exported function of the static modules."""
    component = st.components.v2.component(
        f"wdviz_{function}", js=_MOUNT % function, isolate_styles=False
    )
    component(key=key, data=data, **callbacks)


def news(key: str, name: str) -> dict[str, Any] | None:
    """A component's latest message of this name, once. Each carries the time `at` it was sent.

    A callback would not do: the next rerun can cut it short, and the message would be lost.
    """
    message: dict[str, Any] | None = st.session_state.get(key, {}).get(name)
    if not message or st.session_state.get(f"heard {key} {name}") == message["at"]:
        return None
    st.session_state[f"heard {key} {name}"] = message["at"]
    return message


def follow_browser(work: Workspace) -> None:
    """Learn where the user has paused. Call this before anything reads the step."""
    position = news("stage", "position")
    # A step in the last run means nothing once the instance or the settings have changed.
    showing = st.session_state.get("showing")
    if position and showing == (position["token"], work.instance, work.settings):
        work.step = st.session_state.browser_step = position["step"]


def stage(work: Workspace, run: Showing) -> None:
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
        "family": run.family_at(step),
    }
    mount(
        "mountStage",
        "stage",
        data,
        on_position_change=lambda: None,
        on_missing_change=lambda: None,
    )
    st.session_state.showing = run.token, work.instance, work.settings
