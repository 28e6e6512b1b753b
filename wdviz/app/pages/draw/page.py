"""The Draw view, and the buttons that bring its undo to the other views."""

from __future__ import annotations

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from wdviz.app.pages.draw.edit_log import EditLog
from wdviz.app.pages.draw.editor_data import editor_data
from wdviz.app.pages.draw.edits import open_blank
from wdviz.app.panels.share import share_menu
from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount
from wdviz.app.ui.layout import Slots
from wdviz.app.ui.markdown import plain
from wdviz.view.player.payload import to_json

DRAW = "Draw"


def take_edits(work: Workspace) -> None:
    """Call this early in every rerun. A callback would not do: the next rerun can cut it short."""
    log = edit_log()
    log.receive(work, st.session_state.get("editor", {}).get("log"))
    if work.view != DRAW:
        log.search = None


def draw_page(work: Workspace, slots: Slots) -> None:
    log = edit_log()
    revision, sheet = _sheet(work, log.focus)
    data = {
        "desk": log.name,
        "graph": log.graph,
        "done": log.done,
        "refusals": list(log.refusals),
        "revision": revision,
        "sheet": sheet,
        "camera": work.camera,
        "undo": work.past[-1].change if work.past else None,
        "redo": work.future[-1].change if work.future else None,
        "searching": log.search is not None,
    }
    with slots.body:
        mount("mountEditor", "editor", data, on_log_change=lambda: None)
    with slots.actions:
        share_menu(work, None)
    if log.search:
        bar = slots.facts.container(width=220).empty()

        def report(activity: str, share: float | None) -> None:
            bar.progress(share or 0.0)

        log.finish_search(work, report)
        st.rerun()


def history_buttons(work: Workspace, slots: Slots) -> None:
    """Outside the Draw view, which has buttons of its own."""
    if work.view == DRAW:
        return

    def start_blank() -> None:
        open_blank(work)
        work.view = DRAW

    def button(label: str, icon: str, hint: str, action: Callable[[], None]) -> None:
        slots.actions.button(
            label,
            key=label,
            icon=f":material/{icon}:",
            help=plain(hint),
            type="tertiary",
            on_click=action,
        )

    if work.past:
        button("Undo", "undo", f"Undo {work.past[-1].change}", work.undo)
    if work.future:
        button("Redo", "redo", f"Redo {work.future[-1].change}", work.redo)
    button("New", "add", "Draw on a blank canvas", start_blank)


def edit_log() -> EditLog:
    log: EditLog = st.session_state.setdefault("edit log", EditLog())
    return log


def _sheet(work: Workspace, focus: str | None) -> tuple[str, str]:
    """The editor's data as JSON, under a name that changes only when it does."""
    key = work.instance, work.scale, work.settings.polytope, focus
    if st.session_state.get("sheet", (None,))[0] != key:
        st.session_state.sheet = key, uuid4().hex, to_json(editor_data(*key))
    _, revision, sheet = st.session_state.sheet
    return revision, sheet
