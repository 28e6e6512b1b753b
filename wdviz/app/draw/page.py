"""The Draw view, and the buttons that bring its undo to the other views."""

from __future__ import annotations

from collections.abc import Callable
from uuid import uuid4

import streamlit as st

from wdviz.app.draw.desk import Desk
from wdviz.app.draw.edits import open_blank
from wdviz.app.draw.sheet import sheet_of
from wdviz.app.frame import Slots
from wdviz.app.share import share_menu
from wdviz.app.stage import mount
from wdviz.app.text import plain
from wdviz.app.workspace import Workspace
from wdviz.view.payload import to_json

DRAW = "Draw"


def take_edits(work: Workspace) -> None:
    """Call this early in every rerun. A callback would not do: the next rerun can cut it short."""
    desk = _desk()
    desk.receive(work, st.session_state.get("editor", {}).get("log"))
    if work.view != DRAW:
        desk.search = None


def draw_page(work: Workspace, slots: Slots) -> None:
    desk = _desk()
    desk.receive(work, None)  # a link or saved work may have been opened since `take_edits`
    revision, sheet = _sheet(work, desk.focus)
    data = {
        "desk": desk.name,
        "graph": desk.graph,
        "done": desk.done,
        "refusals": list(desk.refusals),
        "revision": revision,
        "sheet": sheet,
        "camera": work.camera,
        "undo": work.past[-1].change if work.past else None,
        "redo": work.future[-1].change if work.future else None,
        "searching": desk.search is not None,
    }
    with slots.stage:
        mount("mountEditor", "editor", data, on_log_change=lambda: None)
    with slots.actions:
        share_menu(work, None)
    if desk.search:
        bar = slots.facts.container(width=220).empty()

        def report(activity: str, share: float | None) -> None:
            bar.progress(share or 0.0)

        desk.finish_search(work, report)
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
            label, icon=f":material/{icon}:", help=plain(hint), type="tertiary", on_click=action
        )

    if work.past:
        button("Undo", "undo", f"Undo {work.past[-1].change}", work.undo)
    if work.future:
        button("Redo", "redo", f"Redo {work.future[-1].change}", work.redo)
    button("New", "add", "Draw on a blank canvas", start_blank)


def _desk() -> Desk:
    desk: Desk = st.session_state.setdefault("desk", Desk())
    return desk


def _sheet(work: Workspace, focus: str | None) -> tuple[str, str]:
    """The sheet as JSON, under a name that changes only when it does."""
    key = work.instance, work.scale, work.settings.problem, focus
    if st.session_state.get("sheet", (None,))[0] != key:
        st.session_state.sheet = key, uuid4().hex, to_json(sheet_of(*key))
    _, revision, sheet = st.session_state.sheet
    return revision, sheet
