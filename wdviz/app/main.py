"""One rerun of the app."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from wdviz.app.pages.compare.page import compare_page
from wdviz.app.pages.draw.page import (
    draw_page,
    edit_log,
    history_buttons,
    show_slow_edit,
    take_edits,
)
from wdviz.app.pages.gallery import gallery_page
from wdviz.app.pages.learn import follow_pointer, learn_page, point_to_course
from wdviz.app.pages.run.bookmark import note_place
from wdviz.app.pages.run.first_look import show_first_look
from wdviz.app.pages.run.page import run_page
from wdviz.app.pages.run.player import follow_browser
from wdviz.app.panels.sidebar import sidebar
from wdviz.app.session.autosave import autosave, has_greeted, save_place, take_saved_work
from wdviz.app.session.codes import show_decoding
from wdviz.app.session.own_rule import rerun_on_save
from wdviz.app.session.workspace import Workspace, workspace
from wdviz.app.ui.components import STATIC, load_scripts, load_styles
from wdviz.app.ui.internals import lose_no_upload
from wdviz.app.ui.layout import Slots, page_frame, show_notice
from wdviz.app.ui.markdown import plain
from wdviz.app.ui.widgets import apply_changes
from wdviz.app.upload.panel import take_uploads
from wdviz.app.workers.background import watch_awaited_jobs
from wdviz.lp.highs_model import use_one_thread
from wdviz.model.errors import WdvizError
from wdviz.model.numbers import allow_long_numbers

VIEWS: dict[str, Callable[[Workspace, Slots], None]] = {
    "Run": run_page,
    "Draw": draw_page,
    "Compare": compare_page,
    "Gallery": gallery_page,
    "Learn": learn_page,
}


def main() -> None:
    allow_long_numbers()
    use_one_thread()
    lose_no_upload()
    # Only scripts that have arrived can greet. From then on a first look has their place.
    if not (has_scripts := has_greeted()):
        _set_up_page()
        load_scripts()
    work = workspace()
    follow_browser(work)
    follow_pointer(work)
    note_place()
    take_edits(work)
    apply_changes()
    take_uploads(work)
    greeted = take_saved_work(work, edit_log(), VIEWS)
    if has_scripts:
        show_first_look(work)
        _set_up_page()
    load_styles()
    autosave(work, edit_log())
    with st.sidebar:
        rerun_on_save()
    slots = page_frame(work, list(VIEWS))
    show_notice(work, slots)
    with slots.messages:
        show_decoding()
        show_slow_edit()
    sidebar(work)
    if not greeted:
        return
    history_buttons(work, slots)
    try:
        VIEWS[work.view](work, slots)
    except WdvizError as error:
        slots.messages.error(plain(str(error)))
    point_to_course(work)
    save_place(work)
    watch_awaited_jobs()


def _set_up_page() -> None:
    st.set_page_config("wdviz", str(STATIC / "icon.svg"), layout="wide", initial_sidebar_state=256)
