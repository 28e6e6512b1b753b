"""The work is kept in the user's browser, so that it outlives a reload and the server."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any
from uuid import uuid4

import streamlit as st

from wdviz.app.session import workspace as workspaces
from wdviz.app.session.codes import decoded, is_decoded
from wdviz.app.session.link import MOST_CHARACTERS, code_of, link_is_decoded, open_link, restore
from wdviz.app.session.own_rule import preferred
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount, news
from wdviz.model.errors import InputError
from wdviz.model.limits import MAX_UNPACKED_BYTES

_RENAMED_VIEWS = {"Primer": "Learn"}  # a released record may name the old one


def autosave(work: Workspace, views: Collection[str]) -> bool:
    """Exchange the work with the browser. False until the browser has said what it holds."""
    state = st.session_state
    session = state.setdefault("session", uuid4().hex)
    message = state.arriving = news("autosave", "arrival") or state.get("arriving")
    # After a restart the browser first repeats what it told the last server.
    if message and message["session"] == session and _is_decoded(message):
        state.arriving = None
        _receive(work, message, views)
        brought = message.get("saved") or message.get("link") or workspaces.has_first_instance()
        state.first_visit = not brought
        state.greeted = True
    greeted = bool(state.get("greeted"))
    data = {
        "session": session,
        "resumeClosedTab": not workspaces.has_first_instance(),
        "longestLink": MOST_CHARACTERS,
        "code": code_of(work) if greeted else None,
    }
    mount(
        "mountAutosave",
        "autosave",
        data,
        on_arrival_change=lambda: None,
        on_back_change=lambda: None,
        on_refused_change=lambda: st.toast(
            "This browser will not store your work. Download the instance to keep it."
        ),
    )
    return greeted


def save_place(work: Workspace) -> None:
    """Apart from the code, which may be megabytes, and after the view, which may set the step."""
    mount("mountPlace", "place", {"step": work.step, "view": work.view})


def _is_decoded(message: Mapping[str, Any]) -> bool:
    saved, link = message.get("saved"), message.get("link")
    if saved and not is_decoded(saved["code"], MAX_UNPACKED_BYTES):
        return False
    return not link or link_is_decoded(link)


def _receive(work: Workspace, message: Mapping[str, Any], views: Collection[str]) -> None:
    problem = ""
    try:
        if (saved := message.get("saved")) and not st.session_state.get("greeted"):
            problem = "The work saved in this browser cannot be opened."
            restore(work, decoded(saved["code"], MAX_UNPACKED_BYTES))
            work.settings = preferred(work.settings)
            work.past.clear()  # the sample that the session began with was never seen
            work.step = saved["step"] if isinstance(saved.get("step"), int) else None
            view = _RENAMED_VIEWS.get(str(saved.get("view")), saved.get("view"))
            work.view = view if view in views else work.view
        if message.get("link"):
            problem = "The link cannot be opened, so your own work stays."
            open_link(work, message["link"])
    except InputError as error:
        st.session_state.notice = f"{problem} {error}"
