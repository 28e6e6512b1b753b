"""The fixed places of the page. The player would remount if anything appeared above it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount
from wdviz.app.ui.markdown import plain
from wdviz.app.ui.widgets import choice


@dataclass(frozen=True)
class Slots:
    facts: DeltaGenerator  # in the top bar, after the title
    actions: DeltaGenerator  # at the right end of the top bar
    messages: DeltaGenerator
    body: DeltaGenerator


def page_frame(work: Workspace, views: Sequence[str]) -> Slots:
    with st.container(key="bar", horizontal=True, vertical_alignment="center", wrap=False):
        choice(
            "View",
            {view: view for view in views},
            work.view,
            lambda view: setattr(work, "view", view),
            label_visibility="collapsed",
            width="content",
        )
        st.container(key="title").markdown(f"**{plain(work.instance.name) or 'Untitled'}**")
        facts, actions = (
            st.container(
                key=key, horizontal=True, vertical_alignment="center", width="content", wrap=False
            )
            for key in ("facts", "actions")
        )
    slots = Slots(facts, actions, st.container(key="messages"), st.container(key="body"))
    mount("mountFrame", "frame", {})
    return slots


def show_notice(work: Workspace, slots: Slots) -> None:
    """Show the session's `notice` until it is dismissed or the work moves on."""
    state, about = st.session_state, (work.instance, work.settings)
    if text := state.get("notice"):
        state.standing_notice = text, about
        del state.notice  # last, or a rerun that is cut short would lose it
    text, when = state.get("standing_notice", ("", None))
    if when != about:
        state.pop("standing_notice", None)
        return
    row = slots.messages.container(horizontal=True, vertical_alignment="center", wrap=False)
    row.warning(plain(text))
    row.button("Dismiss", on_click=lambda: state.pop("standing_notice", None))
