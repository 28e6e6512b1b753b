"""Components that the scripts in `static` draw, and their messages back."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import streamlit as st

from wdviz import course
from wdviz.view.player.assets import script, stylesheet

STATIC = Path(__file__).parents[1] / "static"
_FOLDERS = Path(course.__file__).parent / "static", STATIC

_MOUNT = """export default async (component) => {
  while (!globalThis.wdviz) await new Promise((loaded) => setTimeout(loaded, 15));
  globalThis.wdviz.%s(component);
};"""


def load_scripts() -> None:
    """They stay in the page when this element has gone."""
    code = f"export default () => {{ if (!globalThis.wdviz) {script(*_FOLDERS)} }};"
    st.components.v2.component("wdviz_scripts", js=code, isolate_styles=False)(key="scripts")


def load_styles() -> None:
    """Send the styles through a constant element of their own, so that they travel once."""
    css = stylesheet(*_FOLDERS)
    st.components.v2.component("wdviz_styles", css=css, isolate_styles=False)(key="styles")


def mount(function: str, key: str, data: dict[str, Any], **callbacks: Any) -> None:
    """Place a component that is drawn by an exported function of the static modules."""
    component = st.components.v2.component(
        f"wdviz_{function}", js=_MOUNT % function, isolate_styles=False
    )
    component(key=key, data=data, **callbacks)


def news(key: str, name: str, listener: str = "") -> dict[str, Any] | None:
    """A component's latest message of this name, once a listener. `at` is when it was sent.

    A callback would not do: the next rerun can cut it short, and the message would be lost.
    """
    message: dict[str, Any] | None = st.session_state.get(key, {}).get(name)
    heard = f"heard {key} {name} {listener}"
    if not message or st.session_state.get(heard) == message["at"]:
        return None
    st.session_state[heard] = message["at"]
    return message
