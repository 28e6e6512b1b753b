"""The Learn view: the course, one page at a time. The browser knows where the student is."""

from __future__ import annotations

import streamlit as st

from wdviz.app.session.workspace import Workspace
from wdviz.app.ui.components import mount, news
from wdviz.app.ui.layout import Slots
from wdviz.course.pages import page
from wdviz.view.player.payload import to_json

VIEW = "Learn"
_KEY = "learn"
# They are hidden and not left out, so that what was typed into them stays.
_WITHOUT_THE_RUN = """<style>
.stSidebar, [data-testid="stExpandSidebarButton"] { display: none; }
.st-key-title p, .st-key-actions button { display: none; }
</style>"""


def learn_page(work: Workspace, slots: Slots) -> None:
    st.session_state.first_visit = False
    wanted = (st.session_state.get(_KEY) or {}).get("page")
    data = {"wanted": wanted, "page": wanted and to_json(page(str(wanted)))}
    with slots.body:
        st.html(_WITHOUT_THE_RUN)
        mount("mountLearn", _KEY, data, on_page_change=lambda: None)


def follow_pointer(work: Workspace) -> None:
    if news("pointer", "followed"):
        work.view = VIEW


def point_to_course(work: Workspace) -> None:
    """One quiet link on the opening graph, for someone who has not been here before."""
    shown = bool(st.session_state.get("first_visit")) and not work.past
    mount("mountPointer", "pointer", {"shown": shown}, on_followed_change=lambda: None)
